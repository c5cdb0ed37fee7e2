// Where the channels of converted audio go.
#pragma once

#include <vector>

#include "media/ffmpeg/handles.h"

namespace whet {

// The smallest layout that the codec has a name for, and that has a place for each channel. Failing that, 7.1.
std::uint64_t standard_layout(const AVChannelLayout& input, AVCodecID codec);

// With a centre at the back, the pair beside it counts as the sides, or the three would be mixed together. Renames
// them in `layout`, and gives the old index of each channel in its new order; or nothing, if it has no such three.
std::vector<int> move_surrounds_to_the_sides(AVChannelLayout& layout);

}  // namespace whet
