// What the demo shows, in perfect focus.
#pragma once

#include "draw/demo/canvas.h"

namespace whet {

inline constexpr int kWallWidth = 1580;
inline constexpr int kWallHeight = 720;
inline constexpr int kWatchSide = 200;

// A brick wall with ivy, a sign, a reading test and a resolution chart.
Canvas paint_wall();
// A stopwatch's dial, which fills the circle inside its canvas.
Canvas paint_watch();

}  // namespace whet
