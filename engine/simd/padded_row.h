// A scratch row with room on both sides, so that vector loops need no special case at the edges.
#pragma once

#include <algorithm>
#include <cstddef>

#include "core/aligned.h"

namespace whet {

class PaddedRow {
 public:
  // Elements before the first. At least three times as many follow the last.
  static constexpr int kMargin = 128;

  // The aligned first element of a row of `width`. Its content is arbitrary after a change of type or width.
  template <typename T>
  T* as(int width) {
    const std::size_t bytes = (static_cast<std::size_t>(width) + 4 * kMargin) * sizeof(T);
    if (bytes_.size() < bytes) bytes_.resize(bytes);
    return reinterpret_cast<T*>(bytes_.data()) + kMargin;
  }

 private:
  AlignedVector<std::byte> bytes_;
};

// Repeats each end of a padded row `reach` times.
template <typename T>
void replicate_ends(T* row, int width, int reach) {
  std::fill_n(row - reach, reach, row[0]);
  std::fill_n(row + width, reach, row[width - 1]);
}

}  // namespace whet
