#include "draw/demo/canvas.h"

#include <array>
#include <cmath>
#include <numeric>

#include "core/parallel.h"
#include "draw/font.h"

namespace whet {
namespace {

constexpr int kReach = 4;
using Bell = std::array<float, 2 * kReach + 1>;

Bell bell_of(float sigma) {
  Bell bell{};
  for (int i = -kReach; i <= kReach; ++i) bell[i + kReach] = std::exp(static_cast<float>(-i * i) / (2 * sigma * sigma));
  const float sum = std::accumulate(bell.begin(), bell.end(), 0.0F);
  for (float& weight : bell) weight /= sum;
  return bell;
}

float brightness(const Paint& paint) { return 0.2126F * paint.red + 0.7152F * paint.green + 0.0722F * paint.blue; }

std::uint8_t code_value(float level) { return static_cast<std::uint8_t>(std::clamp(level + 0.5F, 0.0F, 255.0F)); }

}  // namespace

Canvas::Canvas(int width, int height, Paint ground)
    : width_(width), height_(height), pixels_(static_cast<std::size_t>(width) * height, ground) {}

void Canvas::fill(const Rect& box, Paint paint, float opacity) {
  each_pixel(box, [&](int x, int y) { blend(x, y, paint, opacity); });
}

void Canvas::disc(int centre_x, int centre_y, float radius, Paint paint) {
  const int reach = static_cast<int>(radius) + 1;
  each_pixel({centre_x - reach, centre_y - reach, 2 * reach + 1, 2 * reach + 1}, [&](int x, int y) {
    blend(x, y, paint,
          coverage(radius - std::hypot(static_cast<float>(x - centre_x), static_cast<float>(y - centre_y))));
  });
}

void Canvas::text(int centre_x, int top, std::string_view words, int size, Paint paint) {
  const Plane ink = Font(size).render(words);
  const int left = centre_x - ink.width() / 2;
  each_pixel({left, top, ink.width(), ink.height()},
             [&](int x, int y) { blend(x, y, paint, static_cast<float>(ink.at(x - left, y - top)) / 255); });
}

Frame Canvas::photograph(float blur) const {
  const PlaneFormat half{.width = width_ / 2, .height = height_ / 2};
  Frame frame{.channels = Channels::kYuv,
              .planes = {Plane({.width = width_, .height = height_}), Plane(half), Plane(half)},
              .chroma_shift_x = 1,
              .chroma_shift_y = 1,
              .colour = {.range = Range::kLimited, .matrix = 1, .transfer = 1, .primaries = 1, .chroma_location = 1}};
  std::vector<float> luma(pixels_.size());
  std::ranges::transform(pixels_, luma.begin(), brightness);
  const Bell bell = bell_of(blur);
  parallel_rows(height_, [&](int top, int bottom) {
    std::vector<float> line(width_ + 2 * kReach);
    for (int y = top; y < bottom; ++y) {
      std::ranges::fill(line, 0.0F);
      for (int tap = -kReach; tap <= kReach; ++tap) {
        const float* row = &luma[static_cast<std::size_t>(std::clamp(y + tap, 0, height_ - 1)) * width_];
        for (int x = 0; x < width_; ++x) line[x + kReach] += bell[tap + kReach] * row[x];
      }
      std::fill_n(line.begin(), kReach, line[kReach]);
      std::fill_n(line.rbegin(), kReach, line[width_ + kReach - 1]);
      auto* out = frame.planes[0].row<std::uint8_t>(y);
      for (int x = 0; x < width_; ++x) {
        out[x] = code_value(16 + std::inner_product(bell.begin(), bell.end(), &line[x], 0.0F) * (219.0F / 255));
      }
    }
  });
  for (int y = 0; y < half.height; ++y) {
    for (int x = 0; x < half.width; ++x) {
      float blue = 0;
      float red = 0;
      for (const int offset : {0, 1, width_, width_ + 1}) {
        const std::size_t at = 2 * (static_cast<std::size_t>(y) * width_ + x) + offset;
        blue += pixels_[at].blue - luma[at];
        red += pixels_[at].red - luma[at];
      }
      frame.planes[1].row<std::uint8_t>(y)[x] = code_value(128 + blue * (224 / (4 * 255 * 1.8556F)));
      frame.planes[2].row<std::uint8_t>(y)[x] = code_value(128 + red * (224 / (4 * 255 * 1.5748F)));
    }
  }
  return frame;
}

}  // namespace whet
