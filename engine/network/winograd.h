// A 3×3 convolution, two rows at a time, by Winograd's F(2, 3): four products give two outputs, where six would be
// needed. One output starts from half the sum of the first two, which is whole, and the other from the first less that.
// The third and the fourth then finish them.
#pragma once

#include <array>
#include <cstdint>

#include "core/aligned.h"
#include "network/layers.h"
#include "network/lookahead.h"

namespace whet::network {

struct WinogradInput {
  std::array<Lines, 4> wide;    // of the 3×3 sources, from the row above the first output to the row below the second
  std::array<Lines, 2> others;  // for each output
};
struct WinogradScratch {
  AlignedVector<std::int32_t> factors;
  Lookahead lookahead;  // is worked off on the way
};
using TwoRows = std::array<TensorRow, 2>;

// Down the columns alone.
void convolve_columns(const PackedConvolution& layer, const WinogradInput& in, int width, WinogradScratch& scratch,
                      const TwoRows& out);
// Both ways, on tiles of 2×2 outputs. It takes no 1×1 sources.
void convolve_tiles(const PackedConvolution& layer, const WinogradInput& in, int width, WinogradScratch& scratch,
                    const TwoRows& out);

inline void convolve_3x3(const PackedConvolution& layer, const WinogradInput& in, int width, WinogradScratch& scratch,
                         const TwoRows& out) {
  (layer.method == Method::kTiles ? convolve_tiles : convolve_columns)(layer, in, width, scratch, out);
}

}  // namespace whet::network
