#include "devices/camera/device.h"

#include <fcntl.h>
#include <sys/file.h>
#include <sys/ioctl.h>

#include <algorithm>
#include <cerrno>
#include <filesystem>
#include <system_error>
#include <thread>

namespace whet {

std::vector<std::string> video_nodes() {
  std::vector<std::string> nodes;
  std::error_code absent;
  for (const std::filesystem::directory_entry& node : std::filesystem::directory_iterator("/dev", absent)) {
    if (node.path().filename().string().starts_with("video") && node.is_character_file(absent))
      nodes.push_back(node.path());
  }
  std::ranges::sort(nodes, {}, [](const std::string& node) { return std::pair(node.size(), node); });
  return nodes;
}

Device::Device(std::string path) : path_(std::move(path)), file_(open(path_.c_str(), O_RDWR | O_NONBLOCK | O_CLOEXEC)) {
  if (!file_) fail(errno, "open it");
  require(VIDIOC_QUERYCAP, &capability_, "ask what it is");
}

bool Device::can(std::uint32_t ability) const {
  const bool per_node = (capability_.capabilities & V4L2_CAP_DEVICE_CAPS) != 0;
  return ((per_node ? capability_.device_caps : capability_.capabilities) & ability) != 0;
}

bool Device::is_camera() const {
  return can(V4L2_CAP_VIDEO_CAPTURE) && can(V4L2_CAP_STREAMING) && !can(V4L2_CAP_VIDEO_M2M | V4L2_CAP_IO_MC);
}

bool Device::needs_libcamera() const {
  return can(V4L2_CAP_IO_MC) && can(V4L2_CAP_VIDEO_CAPTURE | V4L2_CAP_VIDEO_CAPTURE_MPLANE);
}

v4l2_std_id Device::television_standard() const {
  v4l2_std_id standard = 0;
  return ask(VIDIOC_G_STD, &standard) == 0 ? standard : 0;
}

bool Device::is_loopback() const { return text_of(capability_.driver) == "v4l2 loopback"; }

bool Device::claim() const {
  // is_claimed() holds the lock too, for a moment.
  constexpr int kAttempts = 5;
  for (int attempt = 0; attempt < kAttempts; ++attempt) {
    if (flock(file_.get(), LOCK_EX | LOCK_NB) == 0) return true;
    std::this_thread::sleep_for(std::chrono::milliseconds(10));
  }
  return false;
}

bool Device::is_claimed() const {
  if (flock(file_.get(), LOCK_SH | LOCK_NB) != 0) return errno == EWOULDBLOCK;
  flock(file_.get(), LOCK_UN);
  return false;
}

CameraError libcamera_error(const Device& device) {
  return {CameraError::Cause::kOther, device.path() +
                                          ": this kind of camera works only through libcamera; install "
                                          "pipewire-libcamera, and choose it from PipeWire's cameras"};
}

std::string Device::name() const { return text_of(capability_.card); }

int Device::ask(unsigned long request, void* argument) const {
  while (ioctl(file_.get(), request, argument) != 0) {
    if (errno != EINTR) return errno;
  }
  return 0;
}

void Device::require(unsigned long request, void* argument, std::string_view action) const {
  if (const int failure = ask(request, argument)) fail(failure, action);
}

void Device::fail(int error_number, std::string_view action) const {
  using enum CameraError::Cause;
  const auto error = [&](CameraError::Cause cause, std::string_view text) {
    return CameraError(cause, fmt::format("{}: {}", path_, text));
  };
  if (error_number == EBUSY) throw error(kBusy, "the camera is busy; close the other program that is using it");
  if (error_number == ENOSPC) {
    throw CameraError(kNoBandwidth,
                      path_ +
                          ": its USB port has too little bandwidth for this mode; choose a smaller one, or plug the "
                          "camera into a port of its own",
                      Remedy::kCameraMode);
  }
  if (!file_ && (error_number == EACCES || error_number == EPERM)) {
    throw error(kNotPermitted, "you are not permitted to use the camera; join the group 'video' and log in again");
  }
  if (error_number == ENODEV || error_number == ENXIO || (!file_ && error_number == ENOENT)) {
    throw CameraError(kUnplugged, path_ + ": the camera is unplugged; plug it in, or choose another",
                      Remedy::kOtherCamera);
  }
  throw error(kOther, fmt::format("cannot {}: {}; try another mode, or plug the camera in again", action,
                                  std::generic_category().message(error_number)));
}

}  // namespace whet
