// Colour frames for tests of filters.
#pragma once

#include <functional>

#include "core/frame.h"

namespace whet::test {

// Each sample is value(plane, x, y), in 8-bit units. YUV is 4:2:0.
inline Frame painted_frame(Channels channels, const PlaneFormat& format,
                           const std::function<double(int, int, int)>& value) {
  const int shift = channels == Channels::kYuv ? 1 : 0;
  Frame frame{.channels = channels, .chroma_shift_x = shift, .chroma_shift_y = shift};
  for (int i = 0; i < frame.plane_count(); ++i) {
    Plane& plane = frame.planes[i] = Plane(frame.plane_format(i, format));
    for (int y = 0; y < plane.height(); ++y) {
      for (int x = 0; x < plane.width(); ++x) plane.set(x, y, static_cast<int>(value(i, x, y) * format.scale()));
    }
  }
  return frame;
}

}  // namespace whet::test
