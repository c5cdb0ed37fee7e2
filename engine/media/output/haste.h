// Faster settings for a recording whose encoder cannot keep up. A file states its codec's headers once, so these change
// nothing that the headers hold.
#pragma once

#include "media/output/encoder_settings.h"

namespace whet {

inline constexpr int kMostHaste = 3;

// `haste` is 0 at a recording's start. False for a codec that has no such settings.
bool set_haste(EncoderSettings& settings, Codec codec, int haste);

}  // namespace whet
