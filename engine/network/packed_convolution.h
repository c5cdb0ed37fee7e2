// A convolution's weights, in the order in which the processor's kernels read them.
#pragma once

#include <cstdint>
#include <vector>

#include "network/graph.h"

namespace whet::network {

// The value is how many ways Winograd's transform goes. Each doubles the outputs that a weight serves.
enum class Method : std::uint8_t { kPointwise, kColumns, kTiles };

struct PackedConvolution {
  PackedConvolution() = default;
  // Throws Error if the kernels cannot run it.
  explicit PackedConvolution(const Node& node);

  Method method = Method::kPointwise;
  int outputs = 0;
  int group = 0;  // of outputs that are summed together: 4 or 6
  int shift = 0;
  bool rectified = false;
  std::vector<std::int32_t> biases;
  std::vector<std::int32_t> weights;  // each for a pair of input channels
};

}  // namespace whet::network
