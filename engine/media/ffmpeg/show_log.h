// The switch for FFmpeg's log, apart from log.h so that programs need none of FFmpeg's headers.
#pragma once

namespace whet {

// Shows FFmpeg's own log on standard error. It is silent otherwise.
void show_ffmpeg_log(bool shown);

}  // namespace whet
