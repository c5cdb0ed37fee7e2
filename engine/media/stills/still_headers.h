// What a PNG or JPEG says about itself outside its tags and profile: its print resolution, gamma and primaries.
#pragma once

#include <optional>

#include "core/frame.h"
#include "media/stills/bytes.h"

namespace whet {

// A still is written with square pixels, so this is the finer of the file's two resolutions.
std::optional<double> dots_per_metre(ByteSpan file);
// Does nothing to a file that has no place for it.
void set_dots_per_metre(std::span<std::uint8_t> file, double dots);

// Gives a PNG the gamma and primaries of `original`, and code points for HDR or wide colours. Others stay as they are.
void add_png_colours(ByteVector& written, ByteSpan original, const Colour& colour);
// The code points that a PNG states, which FFmpeg reads only from release 6.0 on.
std::optional<Colour> png_code_points(ByteSpan file);

// Whether it is a PNG whose tones depend on a gamma far from the usual one.
bool has_own_gamma(ByteSpan file);

// Whether its primaries are far wider than sRGB's: BT.2020 or either P3.
inline bool is_wide(const Colour& colour) {
  return colour.primaries == 9 || colour.primaries == 11 || colour.primaries == 12;
}

inline constexpr double kMetresInAnInch = 0.0254;

}  // namespace whet
