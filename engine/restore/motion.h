// Finds where each block was in the previous frame, by block matching from an eighth of the size up to a half.
#pragma once

#include <array>
#include <utility>

#include "restore/picture.h"

namespace whet::restore {

// Steps in one pixel.
inline constexpr int kSubpixels = 16;

struct Motion {
  int x = 0;
  int y = 0;

  bool operator==(const Motion&) const = default;
};

class MotionSearch {
 public:
  // The current frame becomes the reference.
  void advance() { std::swap(current_, reference_); }
  // Gives the current frame: its size, and then each row of blocks, in any order.
  void resize_like(const Samples& luma);
  void set_current(const Samples& luma, int block_row);
  // One vector a block, in subpixels, good to about a third of a pixel. It needs two frames of one size.
  const Grid<Motion>& search();
  // The mean luma of one of the current frame's blocks.
  int block_mean(int x, int y) const;

 private:
  static constexpr int kLevels = 3;
  // So that a column of differences can be summed in 16 bits.
  static constexpr int kDroppedBits = 3;

  std::array<Samples, kLevels> current_;  // largest first
  std::array<Samples, kLevels> reference_;
  std::array<Grid<Motion>, kLevels> fields_;
};

}  // namespace whet::restore
