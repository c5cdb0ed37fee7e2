// Cameras: which there are, their modes and their controls. Frames come through open_source.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "core/error.h"
#include "core/frame.h"
#include "media/source_options.h"

namespace whet {

class CameraError : public Error {
 public:
  enum class Cause : std::uint8_t { kBusy, kNotPermitted, kUnplugged, kNoBandwidth, kOther };

  CameraError(Cause cause, const std::string& message, Remedy remedy = Remedy::kNone)
      : Error(remedy, "{}", message), cause_(cause) {}
  Cause cause() const { return cause_; }

 private:
  Cause cause_;
};

struct CameraMode {
  std::string pixel_format;  // as FFmpeg names it: "mjpeg", "yuyv422"
  int width = 0;
  int height = 0;
  Rational rate;

  bool operator==(const CameraMode&) const = default;
};

struct CameraControl {
  enum class Kind : std::uint8_t { kNumber, kSwitch, kMenu };
  struct Choice {
    int value = 0;
    std::string label;
  };

  std::uint32_t id = 0;  // the same on every camera and in every release
  std::string name;
  Kind kind = Kind::kNumber;
  int minimum = 0;
  int maximum = 0;
  int step = 1;
  int initial = 0;
  int value = 0;
  bool active = true;  // false while, say, automatic focus overrides it
  std::vector<Choice> choices;
};

struct Camera {
  std::string device;    // "/dev/video0", whose number may change, or "pipewire:NAME"
  std::string identity;  // stays the same when it is plugged in again
  std::string name;
  std::string problem;  // why it cannot be opened, with what to try; else empty

  bool operator==(const Camera&) const = default;
};

// Quick enough to call whenever /dev changes. A virtual camera that Whet feeds is left out.
std::vector<Camera> list_cameras();
std::vector<Camera> cameras_among(const std::vector<std::string>& nodes);

// These open the device afresh, work while it is capturing, and throw CameraError.
std::vector<CameraMode> camera_modes(const std::string& device);
std::vector<CameraControl> camera_controls(const std::string& device);
void set_camera_control(const std::string& device, std::uint32_t id, int value);
// Of a range of sizes, the modes have the usual ones and the largest. These also have the one that is wanted.
std::vector<CameraMode> camera_modes_for(const std::string& device, const CameraRequest& wanted);

// The best of the modes that meet the request.
std::optional<CameraMode> choose_mode(const std::vector<CameraMode>& modes, const CameraRequest& request);

}  // namespace whet
