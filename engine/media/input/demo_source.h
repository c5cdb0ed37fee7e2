// The Source for the built-in scene.
#pragma once

#include "media/source.h"

namespace whet {

std::unique_ptr<Source> open_demo_source();

}  // namespace whet
