// Writes a trained network as GLSL. Only tensors that are read at other pixels get textures; the layers between them
// are computed within one pass.
#pragma once

#include <vector>

#include "gpu/gl/pass_graph.h"
#include "restore/model.h"

namespace whet {

// The layers of a node's texture array, which each hold four channels.
inline int channel_groups(const restore::Node& node) { return (node.pairs + 1) / 2; }

struct NetworkPass {
  int node = 0;            // whose texture it draws, or a part of that
  std::vector<int> reads;  // earlier nodes' textures, as the samplers tensorN; the inputs are network.glsl's
  gpu::LayersPass draw;
};

// In order. Throws Error for a kind of network that it cannot write.
std::vector<NetworkPass> network_passes(const restore::Model& model);

}  // namespace whet
