// Each kind of layer that works on one row of its tensors at a time.
#pragma once

#include <cstdint>
#include <span>

#include "network/graph.h"
#include "network/packed_convolution.h"
#include "network/tensor.h"

namespace whet::network {

using Lines = std::span<const std::int32_t* const>;

void convolve_1x1(const PackedConvolution& layer, Lines lines, int width, TensorRow out);

void unshuffle(const Node& node, TensorRow upper, TensorRow lower, int width, TensorRow out);
// `odd` says which of the two rows under the coarser ones this is.
void modulate(const Node& node, TensorRow kept, TensorRow gate, TensorRow added, bool odd, int width, TensorRow out);
void gate(const Node& node, TensorRow kept, TensorRow factors, int width, TensorRow out);
// With factors from a 1×1 convolution, which are never stored.
void gate_by_convolution(const PackedConvolution& layer, Lines lines, TensorRow kept, int width, TensorRow out);

}  // namespace whet::network
