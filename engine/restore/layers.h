// The network's operations, each on one row. A row of a tensor is a line of words for each pair of its channels.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>

#include "core/aligned.h"
#include "restore/lookahead.h"
#include "restore/model.h"

namespace whet::restore {

// Every line must be readable and writable for this many words on each side.
inline constexpr int kOverrun = 80;

struct TensorRow {
  std::int32_t* line(int pair) const { return words + pair * stride; }

  std::int32_t* words = nullptr;
  std::ptrdiff_t stride = 0;
};

using Lines = std::span<const std::int32_t* const>;

void convolve(const Node& node, Lines lines, int width, TensorRow out);

struct WideInput {
  std::array<Lines, 4> wide;    // from the row above the first output to the row below the second
  std::array<Lines, 2> others;  // for each output
};
struct WideScratch {
  AlignedVector<std::int32_t> sums;
  Lookahead lookahead;  // is worked off on the way
};
void convolve_wide(const Node& node, const WideInput& in, int width, WideScratch& scratch,
                   const std::array<TensorRow, 2>& out);

void fold(const Node& node, TensorRow upper, TensorRow lower, int width, TensorRow out);
// `odd` says which of the two rows under the coarser ones this is.
void mix(const Node& node, TensorRow kept, TensorRow gate, TensorRow added, bool odd, int width, TensorRow out);
void gate(const Node& node, TensorRow kept, TensorRow factors, int width, TensorRow out);

}  // namespace whet::restore
