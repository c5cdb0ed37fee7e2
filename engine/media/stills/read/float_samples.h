// Floating-point pictures, which usually hold linear light, as 16-bit ones that look as a viewer shows them.
#pragma once

#include <functional>
#include <span>
#include <string_view>

#include "core/frame.h"
#include "core/notify.h"

namespace whet {

// One of 2, 4 or 8 bytes, in the machine's byte order.
float read_float(const std::uint8_t* sample, int bytes);

struct FloatPicture {
  int width = 0;
  int height = 0;
  bool grey = false;
  bool alpha = false;
  bool premultiplied = false;
  bool linear = true;  // it gets sRGB's curve
  // Called from several threads. The channels are grey, or red, green and blue; and then alpha.
  std::function<void(int channel, int y, std::span<float> row)> read_row;
};

// Warns, in the name of `input`, if it clips light that is brighter than white.
Frame quantise(const FloatPicture& picture, std::string_view input, const Notify& warn);

}  // namespace whet
