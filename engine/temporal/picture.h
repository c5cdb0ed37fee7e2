// The one form in which frames of every format are merged and restored: 4:2:0 in signed 16-bit fixed point.
#pragma once

#include <array>
#include <cstdint>
#include <utility>

#include "core/frame.h"
#include "core/padded_grid.h"

namespace whet::temporal {

// Steps in one 8-bit level, about a zero at mid-grey. That leaves room for differences and overshoot.
inline constexpr int kFractionBits = 6;
inline constexpr int kLevel = 1 << kFractionBits;
inline constexpr int kMidGrey = 128 * kLevel;

inline constexpr int kBlock = 16;  // pixels that move together
inline constexpr int kCell = 4;    // pixels that are merged with one weight
inline constexpr int kCellsInBlock = kBlock / kCell;

using Samples = PaddedGrid<std::int16_t>;

struct Picture {
  // Pads to whole blocks, and to at least two each way.
  void resize(int frame_width, int frame_height);

  const Samples& luma() const { return planes[0]; }
  Samples& luma() { return planes[0]; }

  int width = 0;  // of the frame, without padding
  int height = 0;
  std::array<Samples, 3> planes;
};

// Row `y` of chroma and the luma that goes with it, each as its plane and its row there.
constexpr std::array<std::pair<int, int>, 4> rows_with_chroma(int y) {
  return {{{0, 2 * y}, {0, 2 * y + 1}, {1, y}, {2, y}}};
}

// Fills one row of blocks, in a picture of the frame's size. Grey gets neutral chroma.
void load_blocks(const Frame& frame, int block_row, Picture& picture);

}  // namespace whet::temporal
