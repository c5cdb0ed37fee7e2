// The samples that a chain drove to black or white. Detail there is lost, so it is a sign of too much gain.
#pragma once

#include <cstdint>

#include "core/plane.h"

namespace whet {

struct Clipping {
  std::int64_t black = 0;
  std::int64_t white = 0;
  std::int64_t samples = 0;  // in the whole plane

  // From 0 to 1.
  double share() const { return samples > 0 ? static_cast<double>(black + white) / static_cast<double>(samples) : 0; }
  bool operator==(const Clipping&) const = default;
};

// A sample counts if it is at or beyond black or white in `after`, and was more than `margin` 8-bit levels from that
// in `before`. In limited range those are 16 and 235, scaled to the depth. The two planes have the same format.
Clipping count_clipping(const Plane& before, const Plane& after, bool full_range, double margin = 0);

}  // namespace whet
