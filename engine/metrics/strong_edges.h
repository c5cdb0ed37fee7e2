// Finds a picture's strongest edges, spread over its area.
#pragma once

#include <span>
#include <vector>

#include "core/plane.h"
#include "simd/padded_row.h"

namespace whet {

struct EdgePoint {
  int x = 0;
  int y = 0;
  int strength = 0;  // the rise over four pixels, across or down, summed over three lines, in 10-bit levels

  bool operator==(const EdgePoint&) const = default;
};

class EdgeFinder {
 public:
  // The strongest point of each of the strongest 16×16 cells, in reading order. They last until the next call.
  std::span<const EdgePoint> find(const Plane& luma);

 private:
  std::vector<PaddedRow> scratch_;
  std::vector<EdgePoint> points_;
  std::vector<int> strengths_;
};

}  // namespace whet
