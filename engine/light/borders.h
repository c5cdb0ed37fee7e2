// Finds the picture inside its bars, its border or its transparent margin.
#pragma once

#include "core/frame.h"

namespace whet::light {

// Never empty.
Rect picture_area(const Frame& frame);

}  // namespace whet::light
