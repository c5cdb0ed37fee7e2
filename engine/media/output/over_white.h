// For a format that has no transparency.
#pragma once

#include "core/frame.h"

namespace whet {

// The picture as it would look on white paper, without its alpha.
Frame over_white(Frame frame);

}  // namespace whet
