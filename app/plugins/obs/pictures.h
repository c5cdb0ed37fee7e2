// OBS's frames, as the C library's pictures.
#pragma once

#include <obs.h>
#include <whet/whet.h>

namespace whet::plugins::obs {

// Throws Failure for a format that the library lacks.
whet_picture picture_of(const obs_source_frame& frame);

}  // namespace whet::plugins::obs
