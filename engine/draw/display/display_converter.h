// Draws any part of a frame at any scale, in the colours of an ordinary screen.
#pragma once

#include <vector>

#include "core/frame.h"
#include "draw/display/draw_band.h"
#include "draw/display/screen_image.h"

namespace whet {

// Which part of a picture goes where.
struct Projection {
  Rect target;  // in screen pixels
  AxisSampling across;
  AxisSampling down;
};

// It keeps its buffers between frames. One thread at a time uses it.
class DisplayConverter {
 public:
  // The target must lie inside `image`. `highlight` is an 8-bit mask of the frame's size, or empty;
  // where it is not zero, the picture is painted over in a warning colour.
  void draw(const Frame& frame, const Projection& projection, ScreenImage& image, const Plane& highlight = {});

 private:
  DisplayPlan plan_;
  std::vector<BandScratch> scratch_;
};

}  // namespace whet
