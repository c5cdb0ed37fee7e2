#include "draw/demo/scene.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <numbers>
#include <random>

#include "draw/demo/scenery.h"

namespace whet {
namespace {

constexpr int kWidth = 1280;
constexpr int kHeight = 720;
constexpr float kBlur = 1.3F;
constexpr int kGrainPlaces = 1 << 16;

// Nearly Gaussian, with a deviation of 1.2 levels.
std::vector<std::int8_t> make_grain() {
  std::mt19937 random(1);
  std::vector<std::int8_t> grain(kGrainPlaces + kWidth);
  for (std::int8_t& sample : grain) sample = static_cast<std::int8_t>(std::popcount(random() & 63) - 3);
  return grain;
}

// Lays the round part of `picture` on `plane`, with an edge as soft as the rest.
void lay_disc(const Plane& picture, Plane& plane, int left, int top) {
  const float radius = static_cast<float>(picture.width()) / 2;
  const float softness = 2.5F * kBlur * radius * 2 / kWatchSide;
  for (int y = 0; y < picture.height(); ++y) {
    const auto* from = picture.row<std::uint8_t>(y);
    std::uint8_t* to = plane.row<std::uint8_t>(top + y) + left;
    for (int x = 0; x < picture.width(); ++x) {
      const float dx = static_cast<float>(x) - radius;
      const float dy = static_cast<float>(y) - radius;
      const int opacity =
          static_cast<int>(256 * std::clamp((radius - std::sqrt(dx * dx + dy * dy)) / softness, 0.0F, 1.0F));
      to[x] = static_cast<std::uint8_t>((from[x] * opacity + to[x] * (256 - opacity) + 128) >> 8);
    }
  }
}

}  // namespace

DemoScene::DemoScene()
    : wall_(paint_wall().photograph(kBlur)), watch_(paint_watch().photograph(kBlur)), grain_(make_grain()) {}

// Everything moves in whole chroma samples, so no frame is softer than another.
Frame DemoScene::draw(int number) const {
  constexpr int kTravel = (kWallWidth - kWidth) / 2;
  const int pan = std::abs((number + kTravel / 2) % kFrames - kTravel);
  const double angle = 2 * std::numbers::pi * number / kFrames;
  const int watch_x = 270 + static_cast<int>(std::lround(250 * std::cos(angle)));
  const int watch_y = 226 + static_cast<int>(std::lround(26 * std::sin(2 * angle)));
  Frame frame = wall_;
  for (int i = 0; i < 3; ++i) {
    const int scale = i == 0 ? 2 : 1;
    frame.planes[i] = wall_.planes[i].crop({pan * scale, 0, kWidth / 2 * scale, kHeight / 2 * scale}).clone();
    lay_disc(watch_.planes[i], frame.planes[i], watch_x * scale, watch_y * scale);
  }
  std::mt19937 random(number);
  for (int y = 0; y < kHeight; ++y) {
    const std::int8_t* grain = &grain_[random() % kGrainPlaces];
    auto* row = frame.planes[0].row<std::uint8_t>(y);
    // Limited range leaves room for it at both ends.
    for (int x = 0; x < kWidth; ++x) row[x] = static_cast<std::uint8_t>(row[x] + grain[x]);
  }
  frame.timestamp = number;
  frame.duration = 1;
  frame.time_base = {1, kRate};
  return frame;
}

}  // namespace whet
