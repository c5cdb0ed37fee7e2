#include "ui/model/cameras.h"

#include <algorithm>
#include <filesystem>
#include <utility>

#include "media/input/address.h"
#include "media/input/file_source.h"

namespace whet::ui {
namespace {

// Returns the last refusal. A control refuses writes while an automatic switch overrides it, so the switches go after
// the controls that they may lock, and before those that they may unlock. One that stays locked is no fault.
std::string write_controls(const InputAccess& access, const std::string& device, std::vector<CameraControl> controls,
                           const std::map<std::uint32_t, int>& values) {
  std::ranges::stable_sort(controls, {}, [](const CameraControl& control) {
    return std::pair(!control.active, control.kind != CameraControl::Kind::kNumber);
  });
  std::erase_if(controls, [&](const CameraControl& control) { return !values.contains(control.id); });
  std::string refusal;
  // Not every driver marks what is locked.
  for (int attempt = 0; attempt < 2; ++attempt) {
    refusal.clear();
    std::erase_if(controls, [&](const CameraControl& control) {
      try {
        access.set_control(device, control.id, values.at(control.id));
        return true;
      } catch (const Error& error) {
        if (control.active) refusal = error.what();
        return false;
      }
    });
  }
  return refusal;
}

}  // namespace

Cameras::Cameras(Events& events, Preferences& preferences, const InputAccess& access)
    : events_(events),
      preferences_(preferences),
      access_(access),
      memory_(preferences.get("cameras").toObject()),
      watcher_({access.folder}) {
  // A new device gets its permissions a moment after its name.
  rescan_soon_.setSingleShot(true);
  rescan_soon_.setInterval(400);
  QObject::connect(&watcher_, &QFileSystemWatcher::directoryChanged, &rescan_soon_, [this] { rescan_soon_.start(); });
  QObject::connect(&rescan_soon_, &QTimer::timeout, &rescan_soon_, [this] { rescan(); });
  rescan();
}

void Cameras::rescan() {
  events_.worker.run([this, list = access_.cameras]() -> Task {
    return [this, found = list()] {
      all_ = found;
      events_.changed();
    };
  });
}

PlayerInput Cameras::begin_input(const std::string& input, const SourceOptions& options) {
  active_.reset();
  unsent_.clear();
  const auto open = [this, input, options, opening = ++opening_, known = std::make_shared<Camera>()](
                        const std::stop_token& stop, const Notify& warn) {
    SourceOptions wanted = options;
    wanted.stop = stop;
    wanted.warn = warn;
    if (const auto camera = find(input, known->identity)) {
      *known = *camera;
      return open_camera(*camera, wanted, opening);
    }
    if (known->identity.empty()) return access_.open(input, wanted);
    throw CameraError(CameraError::Cause::kUnplugged, known->name + " is unplugged");
  };
  return {.open = open,
          .find_duration = [input](const std::stop_token& stop) { return scan_duration(input, stop); },
          .open_speaker = access_.open_speaker};
}

std::optional<Camera> Cameras::find(const std::string& input, const std::string& identity) const {
  std::error_code missing;
  const bool is_node = !is_pipewire_input(input);
  const std::string device = is_node ? std::filesystem::weakly_canonical(input, missing).string() : input;
  if (identity.empty() && is_node && !device.starts_with(access_.folder.toStdString() + "/")) return std::nullopt;
  for (const Camera& camera : access_.cameras()) {
    if (identity.empty() ? camera.device == device : camera.identity == identity) return camera;
  }
  return std::nullopt;
}

std::unique_ptr<Source> Cameras::open_camera(const Camera& camera, SourceOptions options, int opening) {
  const CameraChoices choices = memory_.recall(camera.identity);
  ActiveCamera active{.camera = camera, .modes = access_.modes(camera.device)};
  if (options.camera == CameraRequest() && choose_mode(active.modes, choices.mode)) options.camera = choices.mode;
  active.request = options.camera;
  std::unique_ptr<Source> source = access_.open(camera.device, options);
  // A remembered value that an automatic setting overrides is refused, and that is as it should be.
  if (!choices.controls.empty())
    write_controls(access_, camera.device, access_.controls(camera.device), choices.controls);
  active.controls = access_.controls(camera.device);
  events_.dispatcher.post([this, active, opening] {
    if (opening != opening_) return;
    active_ = active;
    events_.changed();
  });
  return source;
}

void Cameras::set_mode(const CameraRequest& mode) {
  if (!active_) return;
  CameraChoices choices = memory_.recall(active_->camera.identity);
  choices.mode = mode;
  store(std::move(choices));
}

void Cameras::set_control(std::uint32_t id, int value) {
  if (!active_) return;
  CameraChoices choices = memory_.recall(active_->camera.identity);
  choices.controls[id] = value;
  store(std::move(choices));
  unsent_[id] = value;
  send_controls();
}

void Cameras::reset_controls() {
  if (!active_) return;
  store({.mode = memory_.recall(active_->camera.identity).mode});
  for (const CameraControl& control : active_->controls) {
    if (control.value != control.initial) unsent_[control.id] = control.initial;
  }
  send_controls();
}

void Cameras::send_controls() {
  if (sending_ || unsent_.empty() || !active_) return;
  sending_ = true;
  events_.worker.run([this, access = access_, device = active_->camera.device, known = active_->controls,
                      values = std::exchange(unsent_, {}), opening = opening_]() -> Task {
    std::string refusal = write_controls(access, device, known, values);
    std::vector<CameraControl> controls;
    try {
      controls = access.controls(device);
    } catch (const Error& error) {
      refusal = error.what();
    }
    return [this, refusal, controls, opening] {
      sending_ = false;
      events_.notice({.kind = Notice::Kind::kWarning, .text = qt(refusal), .topic = "control"});
      if (opening == opening_ && active_ && unsent_.empty() && !controls.empty()) {
        active_->controls = controls;
        events_.changed();
      }
      send_controls();
    };
  });
}

void Cameras::store(CameraChoices choices) {
  memory_.remember(active_->camera.identity, std::move(choices));
  preferences_.set("cameras", memory_.to_json());
}

}  // namespace whet::ui
