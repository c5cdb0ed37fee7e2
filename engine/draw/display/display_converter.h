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

// Where the mask is not zero, a picture is painted over.
struct Highlight {
  Plane mask;                                // of 8 bits and the frame's size; or empty
  std::array<float, 3> colour{255, 40, 90};  // red, green and blue
};

// It keeps its buffers between frames. One thread at a time uses it.
class DisplayConverter {
 public:
  // A small image is done sooner than another thread could be woken, and so never waits for one.
  enum class Threads : std::uint8_t { kAll, kCallerOnly };

  explicit DisplayConverter(Threads threads = Threads::kAll) : threads_(threads) {}

  // The target must lie inside `image`.
  void draw(const Frame& frame, const Projection& projection, ScreenImage& image, const Highlight& highlight = {});

 private:
  Threads threads_;
  DisplayPlan plan_;
  std::vector<BandScratch> scratch_;
};

}  // namespace whet
