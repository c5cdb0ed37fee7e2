// Applies a relighting to frames, on the processor.
#pragma once

#include <array>
#include <vector>

#include "core/aligned.h"
#include "core/frame.h"
#include "light/relighting.h"

namespace whet::light {

// The shade's grid, with each row at the frame's width. Both are empty where there is no shade.
struct ShadeRows {
  int stride = 0;
  AlignedVector<float> depths;
  AlignedVector<float> slopes;
};

// The second and third planes of one row, before they are subsampled.
using ChromaSums = std::array<AlignedVector<float>, 2>;

class Relighter {
 public:
  // Alpha stays as it is.
  Frame run(const Frame& in, const Relighting& plan);

 private:
  void widen(const Grid<Shade>& shade, int width);

  ShadeRows shade_;
  std::vector<Between> columns_;
  std::vector<ChromaSums> sums_;
};

}  // namespace whet::light
