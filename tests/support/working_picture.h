// Brings the temporal filters' working picture into a form that tests can score.
#pragma once

#include <algorithm>

#include "temporal/picture.h"

namespace whet::test {

inline Plane luma_of(const temporal::Picture& picture) {
  Plane plane({.width = picture.width, .height = picture.height, .depth = 8 + temporal::kFractionBits});
  for (int y = 0; y < picture.height; ++y) {
    for (int x = 0; x < picture.width; ++x) {
      plane.set(x, y, std::clamp(picture.luma().row(y)[x] + temporal::kMidGrey, 0, plane.format().max_value()));
    }
  }
  return plane;
}

}  // namespace whet::test
