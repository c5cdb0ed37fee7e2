// The vector code behind DisplayConverter: scales and converts one band of screen rows.
#pragma once

#include <array>

#include "core/aligned.h"
#include "core/plane.h"
#include "draw/display/axis_taps.h"
#include "draw/display/colour_transform.h"
#include "draw/display/screen_image.h"

namespace whet {

// A frame's three planes, then these.
inline constexpr int kAlphaLayer = 3;
inline constexpr int kHighlightLayer = 4;
inline constexpr int kLayerCount = 5;

struct DisplayLayer {
  Plane plane;  // empty when the frame has no such layer
  AxisTaps across;
  AxisTaps down;
};

struct DisplayPlan {
  std::array<DisplayLayer, kLayerCount> layers;
  ColourTransform colour;
  std::array<float, 3> highlight_colour{};
  Rect target;
};

using BandScratch = std::array<AlignedVector<float>, kLayerCount>;

// Draws up to kDisplayTile rows, from `top` rows below the top of the plan's target.
void draw_band(const DisplayPlan& plan, int top, BandScratch& scratch, ScreenImage& image);

}  // namespace whet
