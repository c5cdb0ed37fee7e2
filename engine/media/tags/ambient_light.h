// The ambient viewing environment: the light in which an HDR clip is meant to be seen. iPhones state it in an `amve`
// box and in an SEI message, with the same eight bytes.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace whet {

inline constexpr std::uint8_t kAmbientLightMessage = 148;
inline constexpr std::size_t kAmbientLightBytes = 8;

// From HEVC's headers, or the start of its first packet, however their units are framed. Empty if it is not there.
std::string ambient_light_in_hevc(std::string_view units);

}  // namespace whet
