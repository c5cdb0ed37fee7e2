// Keeps the colour of wholly transparent pixels, which is arbitrary, from reaching the visible ones.
#pragma once

#include <vector>

#include "core/frame.h"

namespace whet {

bool has_transparent_pixels(const Frame& frame);

// For frames with alpha. It keeps its buffers from one to the next.
class TransparencyFiller {
 public:
  // `frame`, with the visible colours continued smoothly under its wholly transparent pixels.
  Frame fill(Frame frame);
  // `filtered`, with those pixels as they are in `original`, since a format without alpha shows them.
  Frame unfill(Frame filtered, const Frame& original);

 private:
  // One size of a plane. A sample is hidden where `visible` is 0.
  struct Level {
    Plane samples;
    Plane visible;
  };

  const Plane& visibility(const Frame& frame, int plane);
  Plane fill(const Plane& plane, const Plane& visible, std::vector<Level>& levels);

  Plane chroma_visible_;
  std::vector<Level> full_levels_;
  std::vector<Level> chroma_levels_;
};

}  // namespace whet
