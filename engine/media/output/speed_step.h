// Faster settings for a recording whose encoder cannot keep up. A file states its codec's headers once, so these change
// nothing that the headers hold.
#pragma once

#include "media/output/encoders.h"

namespace whet {

inline constexpr int kLastSpeedStep = 3;

// `step` is 0 at a recording's start. False for a codec that has no such settings.
bool set_speed_step(ff::Dictionary& options, Codec codec, int step);

}  // namespace whet
