// From a library's buffers into a Frame's planes.
#pragma once

#include "core/frame.h"

namespace whet {

// Full-range, with unset samples. Grey with alpha is held as RGB, which shares one plane: fill only the first.
Frame new_image(const PlaneFormat& format, bool grey, bool alpha);

// Samples as a library holds them, in the machine's byte order.
struct SampleRows {
  const std::uint8_t* first = nullptr;
  std::ptrdiff_t stride = 0;  // in bytes
  int depth = 8;              // above 8, each takes two bytes
  int step = 1;               // samples from one pixel to the next

  SampleRows from(int x, int y) const;
};

// Fills the plane, and stretches the values if the depths differ.
void copy_samples(const SampleRows& rows, Plane& plane);
// From pixels of red, green, blue and alpha. The alpha is skipped if the frame has none.
void copy_rgba(SampleRows rows, Frame& frame);

// For a frame from new_image() whose colours are multiplied by its alpha.
void unpremultiply(Frame& frame);

// The number of planes of a frame from new_image() that have samples of their own.
int distinct_planes(const Frame& frame);

}  // namespace whet
