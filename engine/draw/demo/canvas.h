// A small anti-aliased painter for the demo.
#pragma once

#include <algorithm>
#include <string_view>
#include <vector>

#include "core/frame.h"

namespace whet {

// From 0 to 255.
struct Paint {
  float red = 0;
  float green = 0;
  float blue = 0;

  Paint operator*(float shade) const { return {red * shade, green * shade, blue * shade}; }
};

// How much of a pixel is covered, at that distance inside an edge.
inline float coverage(float inside) { return std::clamp(inside + 0.5F, 0.0F, 1.0F); }

class Canvas {
 public:
  Canvas(int width, int height, Paint ground);

  int width() const { return width_; }
  int height() const { return height_; }

  void blend(int x, int y, Paint paint, float opacity) {
    Paint& pixel = pixels_[static_cast<std::size_t>(y) * width_ + x];
    pixel.red += (paint.red - pixel.red) * opacity;
    pixel.green += (paint.green - pixel.green) * opacity;
    pixel.blue += (paint.blue - pixel.blue) * opacity;
  }

  // Calls visit(x, y) for the pixels of `box` that are on the canvas.
  template <typename Visit>
  void each_pixel(const Rect& box, const Visit& visit) {
    for (int y = std::max(box.y, 0); y < std::min(box.y + box.height, height_); ++y) {
      for (int x = std::max(box.x, 0); x < std::min(box.x + box.width, width_); ++x) visit(x, y);
    }
  }

  void fill(const Rect& box, Paint paint, float opacity = 1);
  void disc(int centre_x, int centre_y, float radius, Paint paint);
  void text(int centre_x, int top, std::string_view words, int size, Paint paint);

  // The canvas through a soft lens, as BT.709 4:2:0. Its sides must be even.
  Frame photograph(float blur) const;

 private:
  int width_;
  int height_;
  std::vector<Paint> pixels_;
};

}  // namespace whet
