// Interlacing that a frame has kept.
#pragma once

#include "core/frame.h"

namespace whet {

// Whether it still has two fields, as it may when deinterlacing is off.
bool has_fields(const Frame& frame);

}  // namespace whet
