// Follows a job's crops, for the tags that state places in the picture.
#pragma once

#include "core/frame_format.h"
#include "media/shown_part.h"
#include "pipeline/export.h"

namespace whet {

// Nothing if the result shows the picture twice. Throws Error.
std::optional<ShownPart> part_shown_by(const ExportJob& job, FrameFormat input);

}  // namespace whet
