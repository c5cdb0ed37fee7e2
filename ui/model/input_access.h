// How the window reaches files, streams and devices. Tests put their own in place of these.
#pragma once

#include <QString>
#include <functional>

#include "devices/audio/speaker.h"
#include "devices/camera/camera.h"
#include "devices/virtual_camera/outlet.h"
#include "pipeline/open_source.h"

namespace whet::ui {

// Any thread may call them.
struct InputAccess {
  std::function<std::unique_ptr<Source>(const std::string&, const SourceOptions&)> open = open_source;
  std::function<std::vector<Camera>()> cameras = list_cameras;
  std::function<std::vector<CameraMode>(const std::string&)> modes = camera_modes;
  std::function<std::vector<CameraControl>(const std::string&)> controls = camera_controls;
  std::function<void(const std::string&, std::uint32_t, int)> set_control = set_camera_control;
  std::function<std::unique_ptr<Speaker>()> open_speaker = whet::open_speaker;
  std::function<std::unique_ptr<Outlet>(const std::string&)> open_outlet = whet::open_outlet;
  QString folder = "/dev";  // where cameras come and go
};

}  // namespace whet::ui
