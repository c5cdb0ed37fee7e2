// The newest rows of a restored picture. They are finished and written out before they leave the cache.
#pragma once

#include <algorithm>
#include <array>

#include "temporal/picture.h"

namespace whet::restore {

class RestoredRows {
 public:
  // The rows of chroma, or pairs of luma, that may be read on each side of one that is being finished.
  static constexpr int kReach = 2;

  void resize_like(const temporal::Picture& picture) {
    for (int plane = 0; plane < 3; ++plane) {
      planes_[plane].resize(picture.planes[plane].width(), kRows, 0);
      last_[plane] = picture.planes[plane].height() - 1;
    }
  }

  int width(int plane) const { return planes_[plane].width(); }
  // Beyond the picture, its edges repeat.
  const std::int16_t* row(int plane, int y) const { return planes_[plane].row(std::clamp(y, 0, last_[plane]) % kRows); }
  std::int16_t* row_to_write(int plane, int y) { return planes_[plane].row(y % kRows); }

  // These take row `y` of chroma, with its luma. One that has been written must be extended before it is read.
  void copy(const temporal::Picture& picture, int y) {
    for (const auto& [plane, at] : temporal::rows_with_chroma(y)) {
      std::copy_n(picture.planes[plane].row(at), width(plane), row_to_write(plane, at));
    }
  }
  void extend(int y) {
    for (const auto& [plane, at] : temporal::rows_with_chroma(y)) {
      std::int16_t* samples = row_to_write(plane, at);
      std::fill_n(samples - 2 * kReach, 2 * kReach, samples[0]);
      std::fill_n(samples + width(plane), 2 * kReach, samples[width(plane) - 1]);
    }
  }

 private:
  static constexpr unsigned kRows = 16;

  std::array<temporal::Samples, 3> planes_;
  std::array<int, 3> last_{};
};

}  // namespace whet::restore
