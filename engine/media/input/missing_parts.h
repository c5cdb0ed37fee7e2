// Whether a file's own structure shows that it is cut short or has a hole, in the formats whose demuxers do not say.
#pragma once

#include "media/node_tree.h"

namespace whet {

// For fragmented MP4, AVI, Ogg, MPEG program streams, GIF and PNG. False for any other bytes.
bool has_missing_parts(const ReadAt& read, std::uint64_t length);
// Whether a whole GIF has ended before that byte.
bool is_past_a_gif(const ReadAt& read, std::uint64_t position);

}  // namespace whet
