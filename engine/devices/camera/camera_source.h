// The Source for a camera.
#pragma once

#include "media/source.h"
#include "media/source_options.h"

namespace whet {

// Throws CameraError, or UsageError for a mode that the camera lacks.
std::unique_ptr<Source> open_camera_source(const std::string& device, const SourceOptions& options);

}  // namespace whet
