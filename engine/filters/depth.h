// Moves a frame between depths, so that each sample keeps its value in 8-bit units.
#pragma once

#include "core/frame.h"

namespace whet {

// Rounded and clamped. Planes that have that depth already are shared, and alpha is one of the planes.
Frame at_depth(Frame frame, int depth);

}  // namespace whet
