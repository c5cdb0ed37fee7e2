// Between frei0r's packed pixels and Whet's planes.
#pragma once

#include <cstdint>

#include "core/frame.h"

namespace whet::frei0r {

// Both touch exactly `width` * `height` pixels of red, green, blue and alpha, at any address.
Frame unpacked(const std::uint8_t* pixels, int width, int height);
// `frame` is 8-bit RGB with alpha.
void pack(const Frame& frame, std::uint8_t* pixels);

}  // namespace whet::frei0r
