// Parts of a picture at its own pixels, where sharpening can be judged: for a loupe, and for trying out chains.
#pragma once

#include "draw/display/display_converter.h"
#include "filters/chain.h"

namespace whet {

// A point of a picture, as fractions of its width and height, so that it outlasts a change of size.
struct Spot {
  double x = 0.5;
  double y = 0.5;
};

// As much around the spot as fits `width` by `height` screen pixels at 1:1. A smaller picture gives a smaller image.
ScreenImage draw_close_up(DisplayConverter& converter, const Frame& frame, const Spot& spot, int width, int height);

// The same of a chain's result, on the CPU and with no earlier frames. Throws Error.
ScreenImage draw_trial(const Chain& chain, const Frame& frame, const Spot& spot, int width, int height);

// The middle of the part of that size that has the most strong edges, leaning to the picture's own middle.
Spot most_detailed_spot(const Frame& frame, int width, int height);

}  // namespace whet
