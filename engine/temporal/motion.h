// Finds where each block was in the previous frame, by block matching from an eighth of the size up to a half.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <utility>

#include "temporal/picture.h"

namespace whet::temporal {

// Steps in one pixel.
inline constexpr int kSubpixels = 16;

struct Motion {
  int x = 0;
  int y = 0;

  bool operator==(const Motion&) const = default;
};

inline Motion in_whole_pixels(Motion motion) {
  constexpr int kShift = std::countr_zero(unsigned{kSubpixels});
  return {(motion.x + kSubpixels / 2) >> kShift, (motion.y + kSubpixels / 2) >> kShift};
}

struct BlockMatch {
  Motion motion;
  bool repeated = false;  // it is the previous frame's block again, noise and all
};

template <typename Test>
double share_of(const PaddedGrid<BlockMatch>& matches, const Test& test) {
  std::ptrdiff_t count = 0;
  for (int y = 0; y < matches.height(); ++y)
    count += std::count_if(matches.row(y), matches.row(y) + matches.width(), test);
  return static_cast<double>(count) / (matches.width() * matches.height());
}

class MotionSearch {
 public:
  // The current frame becomes the reference.
  void advance() { std::swap(current_, reference_); }
  // Gives the current frame: its size, and then each row of blocks, in any order.
  void resize_like(const Samples& luma);
  void set_current(const Samples& luma, int block_row);
  // Matches each block, in subpixels, to about a third of a pixel. It needs two frames of one size. A block is repeated
  // if at half the size it has changed by less than `least_change` levels.
  void search(float least_change, PaddedGrid<BlockMatch>& matches);
  // The mean luma of one of the current frame's blocks.
  int block_mean(int x, int y) const;

 private:
  static constexpr int kLevels = 3;
  // So that a column of differences can be summed in 16 bits.
  static constexpr int kDroppedBits = 3;

  std::array<Samples, kLevels> current_;  // largest first
  std::array<Samples, kLevels> reference_;
  std::array<PaddedGrid<BlockMatch>, kLevels - 1> coarser_;
};

}  // namespace whet::temporal
