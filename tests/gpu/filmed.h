// A short colour clip, and the comparison of whole frames.
#pragma once

#include "core/frame_format.h"
#include "support/pictures.h"

namespace whet::test {

inline constexpr FrameFormat kSmallVideo{
    .width = 70, .height = 45, .channels = Channels::kYuv, .chroma_shift_x = 1, .chroma_shift_y = 1};

// Frame `number` of a slightly soft and noisy pan.
inline Frame filmed(int number, const FrameFormat& format = kSmallVideo) {
  Frame frame{.channels = format.channels,
              .chroma_shift_x = format.chroma_shift_x,
              .chroma_shift_y = format.chroma_shift_y,
              .timestamp = number};
  for (int i = 0; i < frame.plane_count(); ++i) {
    const PlaneFormat shape = frame.plane_format(i, format.first_plane());
    const Picture scene = scene_picture(shape.width + 16, shape.height + 16, i + 1);
    Picture picture(noise_plane(shape, 3 * number + i + 1));
    for (int y = 0; y < shape.height; ++y) {
      for (int x = 0; x < shape.width; ++x) {
        const int left = x + number;
        picture(x, y) = picture(x, y) / 20 + (scene(left, y) + scene(left + 1, y) + scene(left, y + 1)) / 3;
      }
    }
    frame.planes.at(i) = picture.quantised(format.depth);
  }
  return frame;
}

inline ::testing::AssertionResult frames_agree(const Frame& actual, const Frame& expected, int tolerance = 0) {
  if (format_of(actual) != format_of(expected) || actual.timestamp != expected.timestamp) {
    return ::testing::AssertionFailure() << "the formats or the times differ";
  }
  for (int i = 0; i < expected.plane_count(); ++i) {
    if (auto same = planes_agree(actual.planes.at(i), expected.planes.at(i), tolerance); !same) {
      return same << " in plane " << i;
    }
  }
  return ::testing::AssertionSuccess();
}

}  // namespace whet::test
