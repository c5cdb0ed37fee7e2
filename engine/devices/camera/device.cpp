#include "devices/camera/device.h"

#include <fcntl.h>
#include <sys/ioctl.h>

#include <cerrno>
#include <system_error>

namespace whet {

Device::Device(std::string path) : path_(std::move(path)), file_(open(path_.c_str(), O_RDWR | O_NONBLOCK | O_CLOEXEC)) {
  if (!file_) fail(errno, "open it");
  require(VIDIOC_QUERYCAP, &capability_, "ask what it is");
}

bool Device::is_camera() const {
  const bool per_node = (capability_.capabilities & V4L2_CAP_DEVICE_CAPS) != 0;
  const std::uint32_t can = per_node ? capability_.device_caps : capability_.capabilities;
  return (can & V4L2_CAP_VIDEO_CAPTURE) != 0 && (can & V4L2_CAP_STREAMING) != 0 && (can & V4L2_CAP_VIDEO_M2M) == 0;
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
