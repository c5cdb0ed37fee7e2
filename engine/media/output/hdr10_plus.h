// HDR10+ (SMPTE ST 2094-40) back in its coded form. FFmpeg 5.1 reads it, but cannot write it.
#pragma once

#include <cstdint>
#include <vector>

struct AVDynamicHDRPlus;

namespace whet {

// A whole ITU-T T.35 message. Empty for metadata with several windows, which HDR10+ does not allow.
std::vector<std::uint8_t> hdr10_plus_message(const AVDynamicHDRPlus& metadata);

}  // namespace whet
