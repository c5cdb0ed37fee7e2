// The cameras that are plugged in, and the modes and controls of the one in use. A camera is known by
// its identity, so it is found again, with its settings, whatever number it comes back with.
#pragma once

#include <QFileSystemWatcher>
#include <QTimer>
#include <map>
#include <optional>

#include "pipeline/playback/requests.h"
#include "ui/model/camera_memory.h"
#include "ui/model/input_access.h"
#include "ui/model/preferences.h"

namespace whet::ui {

struct ActiveCamera {
  Camera camera;
  CameraRequest request;
  std::vector<CameraMode> modes;
  std::vector<CameraControl> controls;
};

class Cameras {
 public:
  Cameras(Events& events, Preferences& preferences, const InputAccess& access);

  const std::vector<Camera>& all() const { return all_; }
  const std::optional<ActiveCamera>& active() const { return active_; }

  // How a player opens `input`, which replaces the active camera. It need not be a camera.
  PlayerInput begin_input(const std::string& input, const SourceOptions& options);

  // For the active camera. A mode applies when it is next opened.
  void set_mode(const CameraRequest& mode);
  void set_control(std::uint32_t id, int value);
  void reset_controls();
  // A virtual camera comes and goes as it is fed, with no change to the folder of devices.
  void rescan();

 private:
  std::optional<Camera> find(const std::string& input, const std::string& identity) const;
  std::unique_ptr<Source> open_camera(const Camera& camera, SourceOptions options, int opening);
  void send_controls();
  void store(CameraChoices choices);

  Events& events_;
  Preferences& preferences_;
  InputAccess access_;
  CameraMemory memory_;
  std::vector<Camera> all_;
  std::optional<ActiveCamera> active_;
  int opening_ = 0;  // counts inputs, to tell late answers about an earlier one

  // A slider moves faster than a camera answers, so only the newest values wait.
  std::map<std::uint32_t, int> unsent_;
  bool sending_ = false;

  QFileSystemWatcher watcher_;
  QTimer rescan_soon_;
};

}  // namespace whet::ui
