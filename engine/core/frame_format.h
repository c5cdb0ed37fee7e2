// What all the frames of one input have in common.
#pragma once

#include "core/frame.h"

namespace whet {

struct FrameFormat {
  int width = 0;
  int height = 0;
  int depth = 8;
  Channels channels = Channels::kGrey;
  int chroma_shift_x = 0;
  int chroma_shift_y = 0;
  Colour colour;
  Rational pixel_aspect;

  PlaneFormat first_plane() const { return {.width = width, .height = height, .depth = depth}; }
  bool operator==(const FrameFormat&) const = default;
};

inline FrameFormat format_of(const Frame& frame) {
  return {.width = frame.width(),
          .height = frame.height(),
          .depth = frame.depth(),
          .channels = frame.channels,
          .chroma_shift_x = frame.chroma_shift_x,
          .chroma_shift_y = frame.chroma_shift_y,
          .colour = frame.colour,
          .pixel_aspect = frame.pixel_aspect};
}

}  // namespace whet
