// The formats that FFmpeg misreads, told by their first bytes and never by their names.
#pragma once

#include "media/stills/bytes.h"

namespace whet {

enum class ImageFormat : std::uint8_t { kOther, kHeif, kAvif, kTiff, kAnimatedWebp };

// Enough for any likely list of brands.
inline constexpr std::size_t kFormatBytes = 256;

ImageFormat image_format(ByteSpan beginning);

// A WebP file that is cut short, as a whole file of its complete chunks. Empty if nothing is missing.
ByteVector complete_part_of_webp(ByteSpan file);

}  // namespace whet
