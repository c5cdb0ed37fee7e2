// Writes a trained network as GLSL. Only tensors that are read at other pixels get textures; the layers between them
// are computed within one pass.
#pragma once

#include <vector>

#include "gpu/gl/pass_graph.h"
#include "network/graph.h"

namespace whet {

// The layers of a node's texture array, which each hold four channels.
inline int channel_groups(const network::Node& node) { return (node.channels + 3) / 4; }

struct NetworkPass {
  int node = 0;            // whose texture it draws, or a part of that
  std::vector<int> reads;  // earlier nodes' textures, as the samplers tensorN; the inputs are network.glsl's
  gpu::LayersPass draw;
};

// In order, up to the `wanted` nodes, which are not inputs. Throws Error for a kind of network that it cannot write.
std::vector<NetworkPass> network_passes(const network::Graph& graph, const std::vector<int>& wanted,
                                        std::size_t most_constant_bytes);

}  // namespace whet
