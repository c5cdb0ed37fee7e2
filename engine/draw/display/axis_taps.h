// Which samples of a plane make each screen pixel, along one axis.
#pragma once

#include <vector>

namespace whet {

// Screen pixels are drawn in square tiles of at most this side.
inline constexpr int kDisplayTile = 16;

// In the plane's own coordinates, where sample i covers [i, i + 1).
struct AxisSampling {
  double origin = 0;    // where the first screen pixel starts
  double step = 1;      // samples for each screen pixel
  bool smooth = false;  // when enlarging, interpolate rather than show square samples
};

// Each screen pixel is the mean of the samples under it, with the edges replicated.
struct AxisTaps {
  // Plans `pixels` screen pixels, and repeats the last up to a whole tile.
  void plan(const AxisSampling& sampling, int pixels, int samples);

  int count = 0;               // taps for each pixel
  std::vector<int> first;      // for each pixel, its first sample; it never decreases
  std::vector<float> weights;  // `count` for each pixel
};

}  // namespace whet
