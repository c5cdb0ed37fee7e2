// Text as pixels, in the font that the build embeds.
#pragma once

#include <string_view>

#include "core/plane.h"

namespace whet {

// One line of ASCII as 8-bit coverage, as wide as the text and as high as a line of that size.
Plane render_text(std::string_view text, int pixel_size);

}  // namespace whet
