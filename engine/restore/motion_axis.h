// The line along which motion smears a picture. Opposite motions smear alike, so the angle is doubled.
#pragma once

#include <algorithm>
#include <cmath>

#include "temporal/motion.h"

namespace whet::restore {

// The doubled angle's cosine and sine, times the speed in fours of pixels.
struct MotionAxis {
  float level = 0;
  float diagonal = 0;
};

inline MotionAxis axis_of(temporal::Motion motion) {
  constexpr float kUnit = 4 * temporal::kSubpixels;
  constexpr float kFastest = 3;  // a longer smear is past undoing
  if (motion == temporal::Motion()) return {};
  const float x = motion.x / kUnit, y = motion.y / kUnit, square = x * x + y * y;
  const float scale = std::min(std::sqrt(square), kFastest) / square;
  return {.level = (x * x - y * y) * scale, .diagonal = 2 * x * y * scale};
}

}  // namespace whet::restore
