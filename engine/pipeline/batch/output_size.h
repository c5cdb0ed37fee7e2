// The sizes that an export can be asked for by name.
#pragma once

#include <array>
#include <cstdint>
#include <string_view>

#include "filters/format_after.h"

namespace whet {

enum class OutputSize : std::uint8_t { kSame, k720p, k1080p, k4K, kTwice };
inline constexpr std::array<std::string_view, 5> kOutputSizeNames{"same", "720p", "1080p", "4k", "twice"};

// `chain`, and then a scale to that size. The picture keeps its shape and just fits 1280x720, 1920x1080 or 3840x2160,
// which stand upright for an upright picture. Throws Error.
Chain at_size(Chain chain, OutputSize size, const FrameFormat& input);

}  // namespace whet
