// Language tags as each container spells them.
#pragma once

#include <string_view>

#include "media/ffmpeg/handles.h"

namespace whet {

// Some languages have two ISO 639-2 codes. FFmpeg's QuickTime knows only one of them, or a code of its own.
void respell_language(AVDictionary*& tags, std::string_view extension);

}  // namespace whet
