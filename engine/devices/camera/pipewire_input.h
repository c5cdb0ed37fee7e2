// Cameras that PipeWire offers, as it does those that only libcamera can drive. A device is "pipewire:NAME".
#pragma once

#include <memory>

#include "devices/camera/camera.h"
#include "devices/camera/feed.h"

namespace whet {

// None if PipeWire is not running. Those that V4L2 lists are left out, and so is Whet's own.
std::vector<Camera> pipewire_cameras();

// Both throw CameraError.
std::vector<CameraMode> pipewire_modes(const std::string& device, const CameraRequest& wanted);
// It waits for the first picture, which shows how long the rows are.
std::unique_ptr<Feed> open_pipewire_feed(const std::string& device, const CameraMode& mode,
                                         const SourceOptions& options);

}  // namespace whet
