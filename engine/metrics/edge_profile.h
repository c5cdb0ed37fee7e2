// The levels across one edge, and what they say of its width and its halo.
#pragma once

#include <array>
#include <optional>

#include "core/plane.h"

namespace whet {

// Along the row or the column that crosses the edge more squarely, so that no interpolation blurs it.
struct EdgeProfile {
  static constexpr int kReach = 40;

  std::array<float, 2 * kReach + 1> levels{};  // in 8-bit units, rising through the middle
  double spacing = 1;                          // the pixels between them, measured at right angles to the edge
};

// The mean of five neighbouring lines, each shifted to follow the edge. Empty at a corner or a speck. The point is at
// least three pixels from the border.
std::optional<EdgeProfile> profile_at(const Plane& luma, int x, int y);

struct EdgeShape {
  double width = 0;            // pixels from 10% to 90%
  std::optional<double> halo;  // a share of its height; only if an even area lies beside it
};

// Empty if the edge is lost in `noise`, which is in 8-bit levels.
std::optional<EdgeShape> shape_of(const EdgeProfile& profile, double noise);

}  // namespace whet
