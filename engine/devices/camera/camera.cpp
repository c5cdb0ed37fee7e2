#include "devices/camera/camera.h"

#include <algorithm>
#include <filesystem>
#include <fstream>

#include "devices/camera/device.h"
#include "devices/camera/pipewire_input.h"
#include "media/input/address.h"

namespace whet {
namespace {

namespace fs = std::filesystem;

// The link in /dev/v4l/by-id follows a camera to any port. Without one, its name and port must do.
std::string identity_of(const fs::path& node, const std::string& otherwise) {
  std::error_code absent;
  for (const fs::directory_entry& link : fs::directory_iterator("/dev/v4l/by-id", absent)) {
    if (fs::canonical(link.path(), absent) == node) return link.path().filename().string();
  }
  return otherwise;
}

std::string kernel_attribute(const fs::path& node, const char* name) {
  std::string line;
  std::getline(std::ifstream("/sys/class/video4linux" / node.filename() / name), line);
  return line;
}

std::optional<Camera> examine(const fs::path& node) {
  try {
    const Device device(node);
    if (device.needs_libcamera()) {
      // Its dozens of nodes share this identity.
      const std::string whole = fmt::format("{} at {}", device.name(), text_of(device.capability().bus_info));
      return Camera{
          .device = node, .identity = whole, .name = device.name(), .problem = libcamera_error(device).what()};
    }
    if (!device.is_camera() || (device.is_loopback() && device.is_claimed())) return std::nullopt;
    const std::string place = fmt::format("{} at {} #{}", device.name(), text_of(device.capability().bus_info),
                                          kernel_attribute(node, "index"));
    return Camera{.device = node, .identity = identity_of(node, place), .name = device.name()};
  } catch (const CameraError& error) {
    // A node that cannot be opened does not say what it is, but a device's first one is its camera.
    if (error.cause() == CameraError::Cause::kUnplugged || kernel_attribute(node, "index") != "0") return std::nullopt;
    const std::string name = kernel_attribute(node, "name");
    return Camera{.device = node, .identity = identity_of(node, name), .name = name, .problem = error.what()};
  }
}

std::optional<CameraControl::Kind> kind_of(const v4l2_queryctrl& control) {
  constexpr auto kNotForPeople =
      V4L2_CTRL_FLAG_DISABLED | V4L2_CTRL_FLAG_READ_ONLY | V4L2_CTRL_FLAG_WRITE_ONLY | V4L2_CTRL_FLAG_HAS_PAYLOAD;
  if ((control.flags & kNotForPeople) != 0) return std::nullopt;
  if (control.type == V4L2_CTRL_TYPE_INTEGER) return CameraControl::Kind::kNumber;
  if (control.type == V4L2_CTRL_TYPE_BOOLEAN) return CameraControl::Kind::kSwitch;
  if (control.type == V4L2_CTRL_TYPE_MENU || control.type == V4L2_CTRL_TYPE_INTEGER_MENU)
    return CameraControl::Kind::kMenu;
  return std::nullopt;
}

// Other classes are for codecs, tuners and testing drivers.
bool shapes_the_picture(std::uint32_t id) {
  const auto group = V4L2_CTRL_ID2WHICH(id);
  return (group == V4L2_CTRL_CLASS_USER && !V4L2_CTRL_DRIVER_PRIV(id)) || group == V4L2_CTRL_CLASS_CAMERA ||
         group == V4L2_CTRL_CLASS_JPEG || group == V4L2_CTRL_CLASS_IMAGE_SOURCE;
}

// A menu may have holes.
std::vector<CameraControl::Choice> choices_of(const Device& device, const v4l2_queryctrl& control) {
  constexpr int kLongestMenu = 256;
  std::vector<CameraControl::Choice> choices;
  for (int value = control.minimum; value <= std::min(control.maximum, kLongestMenu); ++value) {
    v4l2_querymenu item{.id = control.id, .index = static_cast<std::uint32_t>(value)};
    if (device.ask(VIDIOC_QUERYMENU, &item) != 0) continue;
    choices.push_back({value, control.type == V4L2_CTRL_TYPE_MENU ? text_of(item.name) : std::to_string(item.value)});
  }
  return choices;
}

// Some cameras fail for one control, and do not say which. So the search moves on, one standard id at a time, until it
// has passed that one.
bool find_next_control(const Device& camera, v4l2_queryctrl& control) {
  constexpr std::uint32_t kClassStep = 0x10000;
  constexpr std::uint32_t kFirstInClass = 0x900;
  constexpr std::uint32_t kLastInClass = kFirstInClass + 63;
  for (std::uint32_t after = control.id; after < V4L2_CTRL_CLASS_IMAGE_SOURCE + kClassStep;) {
    control = {.id = after | V4L2_CTRL_FLAG_NEXT_CTRL};
    const int failure = camera.ask(VIDIOC_QUERYCTRL, &control);
    if (failure == 0) return true;
    if (failure == EINVAL || failure == ENOTTY || failure == ENODEV) break;
    const std::uint32_t group = std::max<std::uint32_t>(after - after % kClassStep, V4L2_CTRL_CLASS_USER);
    after = after < group + kLastInClass ? std::max(after + 1, group + kFirstInClass) : group + kClassStep;
  }
  return false;
}

}  // namespace

std::vector<Camera> list_cameras() {
  std::vector<Camera> cameras = cameras_among(video_nodes());
  std::ranges::move(pipewire_cameras(), std::back_inserter(cameras));
  return cameras;
}

std::vector<Camera> cameras_among(const std::vector<std::string>& nodes) {
  std::vector<Camera> cameras;
  for (const std::string& node : nodes) {
    std::optional<Camera> camera = examine(node);
    if (!camera) continue;
    const bool is_repeat =
        !camera->problem.empty() && std::ranges::count(cameras, camera->identity, &Camera::identity) > 0;
    if (!is_repeat) cameras.push_back(std::move(*camera));
  }
  return cameras;
}

std::vector<CameraControl> camera_controls(const std::string& device) {
  if (is_pipewire_input(device)) return {};
  const Device camera(device);
  std::vector<CameraControl> controls;
  for (v4l2_queryctrl found{}; find_next_control(camera, found);) {
    const auto kind = kind_of(found);
    if (!kind || !shapes_the_picture(found.id)) continue;
    v4l2_control current{.id = found.id, .value = found.default_value};
    camera.ask(VIDIOC_G_CTRL, &current);
    controls.push_back({.id = found.id,
                        .name = text_of(found.name),
                        .kind = *kind,
                        .minimum = found.minimum,
                        .maximum = found.maximum,
                        .step = std::max(found.step, 1),
                        .initial = found.default_value,
                        .value = current.value,
                        .active = (found.flags & (V4L2_CTRL_FLAG_INACTIVE | V4L2_CTRL_FLAG_GRABBED)) == 0});
    if (kind == CameraControl::Kind::kMenu) controls.back().choices = choices_of(camera, found);
  }
  return controls;
}

void set_camera_control(const std::string& device, std::uint32_t id, int value) {
  v4l2_control control{.id = id, .value = value};
  Device(device).require(VIDIOC_S_CTRL, &control, "change that setting");
}

}  // namespace whet
