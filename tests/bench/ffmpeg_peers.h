// FFmpeg's filters, run on one thread through libavfilter, so that no decoding or piping is timed.
#pragma once

#include <string>

#include "bench/measure.h"

namespace whet::bench {

// `filter` is spelled as for -vf. With `colour`, or if it cannot take grey frames, it gets 4:2:0 with flat chroma.
Contender ffmpeg_filter(const std::string& filter, bool colour = false);

}  // namespace whet::bench
