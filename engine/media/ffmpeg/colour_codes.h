// A file may state any number as a colour tag, and FFmpeg passes it on. These turn the unknown into "unspecified".
#pragma once

#include "media/ffmpeg/handles.h"

namespace whet::ff {

void forget_unknown_colour_codes(AVFrame& picture);
void forget_unknown_colour_codes(AVCodecParameters& stream);
// Sets the primaries and the transfer.
void set_colour_codes(AVFrame& picture, const Colour& stated);

}  // namespace whet::ff
