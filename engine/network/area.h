// The part of a picture that a network is run on.
#pragma once

#include <algorithm>
#include <span>
#include <utility>
#include <vector>

namespace whet::network {

// Columns from `left`, up to but without `right`.
struct Span {
  int width() const { return right - left; }

  int left = 0;
  int right = 0;
};

// Sorts the spans, and joins those that are less than `least_gap` apart.
void join(std::vector<Span>& spans, int least_gap);

// It is made of whole blocks, and measured in pixels.
class Area {
 public:
  static constexpr int kBlock = 16;
  using BlockRows = std::pair<int, int>;  // the first and the last

  // Makes it empty, in a picture of that size.
  void clear(int width, int height);
  // The spans of a row are added from left to right.
  void add(int block_row, Span span);

  std::span<const Span> row(int block_row) const { return rows_[block_row]; }
  // Those within `reach` of the picture's rows from `top` to before `bottom`.
  static BlockRows rows_near(int top, int bottom, int reach) {
    return {std::max(top - reach, 0) / kBlock, (bottom + reach - 1) / kBlock};
  }
  // Appends the columns within `reach` of the area in those rows. They start on blocks, and may overlap.
  void append_near(BlockRows rows, int reach, std::vector<Span>& columns) const;

 private:
  int width_ = 0;
  std::vector<std::vector<Span>> rows_;
};

}  // namespace whet::network
