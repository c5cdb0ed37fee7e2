// How near a picture is to a clean copy of it: PSNR, and the SSIM of Wang, Bovik, Sheikh and Simoncelli.
#pragma once

#include <array>
#include <vector>

#include "core/plane.h"
#include "simd/padded_row.h"

namespace whet {

// What identical pictures give. It is finite, so that it can be averaged and written as JSON.
inline constexpr double kHighestPsnr = 100;

struct Fidelity {
  double psnr = 0;  // in dB, with a peak of 255 in 8-bit units
  double ssim = 0;  // 0 for a picture smaller than the window

  bool operator==(const Fidelity&) const = default;
};

// Keep one between frames, and it keeps its scratch. For a region, pass a Plane::crop of each.
class FidelityMeter {
 public:
  static constexpr int kWindow = 11;

  // One thread's rows.
  struct Scratch {
    std::array<PaddedRow, kWindow> sums;  // of the two pictures, in a ring
    std::array<PaddedRow, kWindow> differences;
    std::array<PaddedRow, 4> moments;
  };
  struct RowTotals {
    double squared_error = 0;
    double similarity = 0;  // of the windows that end on this row
  };

  // The depths may differ. Throws Error if the sizes do.
  Fidelity measure(const Plane& luma, const Plane& reference);

 private:
  std::vector<Scratch> scratch_;
  std::vector<RowTotals> rows_;  // added in order, so that the thread count changes nothing
};

}  // namespace whet
