// The small copy of a picture on which its light is measured.
#pragma once

#include <array>
#include <vector>

#include "core/aligned.h"
#include "core/frame.h"

namespace whet::light {

using Rgb = std::array<float, 3>;  // the signal, from 0 to 1

inline float luma_of(const Rgb& rgb) { return 0.299F * rgb[0] + 0.587F * rgb[1] + 0.114F * rgb[2]; }

class Thumbnail {
 public:
  static constexpr int kSide = 64;

  // Each pixel becomes the mean of its part of `area`, whatever that one's shape.
  void take(const Frame& frame, const Rect& area);
  // In reading order.
  const std::vector<Rgb>& pixels() const { return pixels_; }

 private:
  std::vector<Rgb> pixels_ = std::vector<Rgb>(std::size_t{kSide} * kSide);
  std::vector<AlignedVector<float>> column_sums_;
};

}  // namespace whet::light
