// Colour pictures to spoil the light of, and how far apart two are.
#pragma once

#include <cmath>

#include "light/thumbnail.h"
#include "support/frames.h"
#include "support/pictures.h"

namespace whet::test {

using light::Rgb;
using Painter = std::function<Rgb(int x, int y)>;

inline constexpr int kRoomWidth = 192;
inline constexpr int kRoomHeight = 128;

// Well lit: things of every size, from dark to white, and mostly pale in colour.
inline Painter room(unsigned seed = 1) {
  return [luma = scene_picture(kRoomWidth, kRoomHeight, seed), hue = scene_picture(kRoomWidth, kRoomHeight, seed + 50)](
             int x, int y) {
    const auto grey = static_cast<float>(std::clamp((luma(x, y) - 25) / 195, 0.0, 1.0));
    const auto lean = static_cast<float>(std::pow((hue(x, y) - 128) / 100, 3) * 0.3);
    return Rgb{grey * (1 + std::min(lean, 0.0F)), grey * (1 - std::abs(lean) / 2), grey * (1 - std::max(lean, 0.0F))};
  };
}

// With each channel's light changed by that many stops.
inline Painter lit(const Painter& painter, const Rgb& stops) {
  return [=](int x, int y) {
    Rgb rgb = painter(x, y);
    for (int channel = 0; channel < 3; ++channel) rgb[channel] *= std::exp2(stops[channel] / 2.2F);
    return rgb;
  };
}

inline Painter lit(const Painter& painter, float stops) { return lit(painter, {stops, stops, stops}); }

inline bool in_silhouette(int x, int y) {
  return std::hypot(x - 96, 0.8 * (y - 52)) < 27 || std::hypot(0.7 * (x - 96), y - 130) < 48;
}

inline Painter against_a_window(const Painter& subject) {
  return [=](int x, int y) { return in_silhouette(x, y) ? subject(x, y) : Rgb{0.88F, 0.88F, 0.9F}; };
}

inline Frame rgb_frame(const Painter& painter, int width = kRoomWidth, int height = kRoomHeight) {
  Frame frame = painted_frame(Channels::kRgb, {.width = width, .height = height}, [&](int plane, int x, int y) {
    return std::round(255 * std::clamp(painter(x, y)[plane], 0.0F, 1.0F));
  });
  frame.time_base.denominator = 30;
  return frame;
}

// The mean difference of their samples, in code values.
inline double apart(const Frame& first, const Frame& second, const Rect& area = {0, 0, kRoomWidth, kRoomHeight}) {
  double sum = 0;
  for (int plane = 0; plane < 3; ++plane) {
    for (int y = area.y; y < area.y + area.height; ++y) {
      for (int x = area.x; x < area.x + area.width; ++x) {
        sum += std::abs(first.planes[plane].at(x, y) - second.planes[plane].at(x, y));
      }
    }
  }
  return sum / (3.0 * area.width * area.height);
}

}  // namespace whet::test
