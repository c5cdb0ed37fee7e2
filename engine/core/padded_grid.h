// A rectangle of values with a margin all round, so that kernels may reach past its edges.
#pragma once

#include <algorithm>
#include <cstddef>
#include <numeric>

#include "core/aligned.h"
#include "core/huge_pages.h"

namespace whet {

template <typename T>
class PaddedGrid {
 public:
  static constexpr int kAlignment = kVectorBytes / std::gcd(kVectorBytes, sizeof(T));
  // Whatever the margin, vector code may overrun a row by this much on each side.
  static constexpr int kLeastSide = 5 * kAlignment;

  // Keeps the values if the size is the same, and otherwise makes them all zero.
  void resize(int width, int height, int margin) {
    if (width == width_ && height == height_ && margin == margin_) return;
    // It stays empty if memory runs out, so that the next call tries again.
    width_ = height_ = margin_ = 0;
    side_ = std::max(round_up(margin + kRun, kAlignment), kLeastSide);
    // An odd number of cache lines keeps a column's values from evicting each other.
    stride_ = (round_up(width, kAlignment) + 2 * side_) | kAlignment;
    const std::size_t count = stride_ * (height + 2 * margin);
    values_.clear();
    values_.reserve(count);
    prefer_huge_pages(values_.data(), count * sizeof(T));
    values_.resize(count);
    width_ = width;
    height_ = height;
    margin_ = margin;
  }

  int width() const { return width_; }
  int height() const { return height_; }
  int margin() const { return margin_; }
  std::ptrdiff_t stride() const { return stride_; }
  const T* row(int y) const { return values_.data() + (y + margin_) * stride_ + side_; }
  T* row(int y) { return values_.data() + (y + margin_) * stride_ + side_; }

  void fill(T value) { std::ranges::fill(values_, value); }

  // Repeats the first `filled` values' ends to the edges of the margin, and an outermost row above or below.
  void extend_row(int y, int filled) {
    T* values = row(y);
    // In whole runs, which the compiler vectorises. The sides have room for the excess.
    const T first = values[0], last = values[filled - 1];
    for (int x = 0; x < margin_; x += kRun) std::fill_n(values - x - kRun, kRun, first);
    for (int x = filled; x < width_ + margin_; x += kRun) std::fill_n(values + x, kRun, last);
    for (int step = 1; step <= margin_ && (y == 0 || y == height_ - 1); ++step) {
      if (y == 0) std::copy_n(values - margin_, width_ + 2 * margin_, row(-step) - margin_);
      if (y == height_ - 1) std::copy_n(values - margin_, width_ + 2 * margin_, row(y + step) - margin_);
    }
  }
  void extend_row(int y) { extend_row(y, width_); }

 private:
  static constexpr int kRun = 16 / sizeof(T);

  int width_ = 0;
  int height_ = 0;
  int margin_ = 0;
  int side_ = 0;
  std::ptrdiff_t stride_ = 0;
  AlignedVector<T> values_;
};

}  // namespace whet
