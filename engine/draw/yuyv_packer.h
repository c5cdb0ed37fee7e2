// Draws any frame as programs expect it of a camera: packed YUYV, in limited-range BT.601.
#pragma once

#include <cstdint>
#include <span>

#include "core/aligned.h"
#include "draw/display/display_converter.h"

namespace whet {

// One thread at a time uses it.
class YuyvPacker {
 public:
  // `width` is even. The picture starts out black.
  YuyvPacker(int width, int height);

  // A frame of another shape is fitted between black bars. An empty one is all black.
  void draw(const Frame& frame);
  std::span<const std::uint8_t> bytes() const;

 private:
  bool can_pack_directly(const Frame& frame) const;
  void draw_through_rgb(const Frame& frame);
  void clear();

  int width_;
  int height_;
  AlignedVector<std::uint32_t> pairs_;  // each is two pixels
  DisplayConverter converter_;
  Rect drawn_;
};

}  // namespace whet
