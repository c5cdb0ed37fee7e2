// Each kind of layer, on one row of its tensors.
#pragma once

#include <array>
#include <cstdint>
#include <span>

#include "core/aligned.h"
#include "network/graph.h"
#include "network/lookahead.h"
#include "network/packed_convolution.h"
#include "network/tensor.h"

namespace whet::network {

using Lines = std::span<const std::int32_t* const>;

void convolve_1x1(const PackedConvolution& layer, Lines lines, int width, TensorRow out);

struct WinogradInput {
  std::array<Lines, 4> wide;    // of the 3×3 sources, from the row above the first output to the row below the second
  std::array<Lines, 2> others;  // for each output
};
struct WinogradScratch {
  AlignedVector<std::int32_t> sums;
  Lookahead lookahead;  // is worked off on the way
};
void convolve_3x3(const PackedConvolution& layer, const WinogradInput& in, int width, WinogradScratch& scratch,
                  const std::array<TensorRow, 2>& out);

void unshuffle(const Node& node, TensorRow upper, TensorRow lower, int width, TensorRow out);
// `odd` says which of the two rows under the coarser ones this is.
void modulate(const Node& node, TensorRow kept, TensorRow gate, TensorRow added, bool odd, int width, TensorRow out);
void gate(const Node& node, TensorRow kept, TensorRow factors, int width, TensorRow out);

}  // namespace whet::network
