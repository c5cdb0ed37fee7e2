// The mean slope of the planes fitted to every 7×7 window. Use it through sharpness.h.
#pragma once

#include <vector>

#include "core/plane.h"
#include "simd/padded_row.h"

namespace whet {

class GradientMeter {
 public:
  // One thread's column sums, plain and weighted by height.
  struct Scratch {
    PaddedRow sums;
    PaddedRow moments;
  };

  double measure(const Plane& luma);

 private:
  std::vector<Scratch> scratch_;
  std::vector<double> row_totals_;  // added in order, so that the thread count changes nothing
};

}  // namespace whet
