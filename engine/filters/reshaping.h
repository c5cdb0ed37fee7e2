// What crop and scale have in common.
#pragma once

#include <string_view>

#include "filters/filter.h"

namespace whet {

// Only a still can be this large.
inline constexpr int kLongestSide = 65535;

// A width or a height, which is `auto` unless set.
Parameter side_parameter(std::string_view name, std::string_view label, std::string_view help);

// The same colours at another size.
FrameFormat resized(FrameFormat format, int width, int height);

// `frame` with fresh planes of that format, alpha included.
Frame blank_frame(Frame frame, const FrameFormat& format);

}  // namespace whet
