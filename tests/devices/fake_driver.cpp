#include "devices/fake_driver.h"

#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <utility>

namespace whet::test {
namespace {

constexpr std::uint32_t kBufferBytes = 1 << 17;

FakeDriver*& installed() {
  static FakeDriver* driver = nullptr;
  return driver;
}

}  // namespace

FakeDriver::FakeDriver() : path_(folder_.write("video0", std::string(kBufferBytes, '\0'))) { installed() = this; }
FakeDriver::~FakeDriver() { installed() = nullptr; }

int FakeDriver::answer(int descriptor, unsigned long request, void* argument) {
  switch (request) {
    case VIDIOC_QUERYCAP:
      *static_cast<v4l2_capability*>(argument) = {
          .capabilities = V4L2_CAP_VIDEO_CAPTURE | V4L2_CAP_STREAMING | V4L2_CAP_DEVICE_CAPS,
          .device_caps = capabilities};
      std::ranges::copy(name, static_cast<v4l2_capability*>(argument)->driver);
      return 0;
    case VIDIOC_ENUM_FMT: {
      auto& offer = *static_cast<v4l2_fmtdesc*>(argument);
      offer.pixelformat = !crowded ? format.pixelformat : offer.index == 0 ? V4L2_PIX_FMT_YUYV : V4L2_PIX_FMT_MJPEG;
      return offer.index < (crowded ? 2 : 1) ? 0 : EINVAL;
    }
    case VIDIOC_ENUM_FRAMESIZES:
      if (!scales) return ENOTTY;
      static_cast<v4l2_frmsizeenum*>(argument)->type = V4L2_FRMSIZE_TYPE_STEPWISE;
      static_cast<v4l2_frmsizeenum*>(argument)->stepwise = {48, format.width, 1, 32, format.height, 1};
      return 0;
    case VIDIOC_S_FMT:
      if (busy) return EBUSY;
      if (scales) {
        format.width = static_cast<v4l2_format*>(argument)->fmt.pix.width;
        format.height = static_cast<v4l2_format*>(argument)->fmt.pix.height;
      }
      if (crowded) format.pixelformat = static_cast<v4l2_format*>(argument)->fmt.pix.pixelformat;
      if (static_cast<v4l2_format*>(argument)->fmt.pix.field == V4L2_FIELD_INTERLACED) {
        format.field = V4L2_FIELD_INTERLACED;
      }
      [[fallthrough]];
    case VIDIOC_G_FMT:
      static_cast<v4l2_format*>(argument)->fmt.pix = format;
      return 0;
    case VIDIOC_TRY_FMT:
      return busy ? EBUSY : 0;
    case VIDIOC_QUERYCTRL: {
      auto& query = *static_cast<v4l2_queryctrl*>(argument);
      const auto next = controls.upper_bound(query.id & ~V4L2_CTRL_FLAG_NEXT_CTRL);
      if (next == controls.end() || !next->second) return next == controls.end() ? EINVAL : EIO;
      query = {.id = next->first, .type = V4L2_CTRL_TYPE_INTEGER};
      return 0;
    }
    case VIDIOC_G_CTRL:
      static_cast<v4l2_control*>(argument)->value = int{keeps_format};
      return 0;
    case VIDIOC_G_PARM:
      static_cast<v4l2_streamparm*>(argument)->parm.capture.timeperframe = {1, 25};
      return 0;
    case VIDIOC_G_STD:
      *static_cast<v4l2_std_id*>(argument) = standard;
      return standard != 0 ? 0 : ENODATA;
    case VIDIOC_REQBUFS:
      static_cast<v4l2_requestbuffers*>(argument)->count = 1;
      return 0;
    case VIDIOC_QUERYBUF:
      static_cast<v4l2_buffer*>(argument)->length = kBufferBytes;
      return 0;
    case VIDIOC_DQBUF:
      return dequeue(descriptor, *static_cast<v4l2_buffer*>(argument));
    case VIDIOC_STREAMON:
      return crowded && format.pixelformat != V4L2_PIX_FMT_MJPEG ? ENOSPC : 0;
    case VIDIOC_QBUF:
    case VIDIOC_STREAMOFF:
      return 0;
    default:
      return ENOTTY;
  }
}

int FakeDriver::dequeue(int descriptor, v4l2_buffer& buffer) {
  if (std::exchange(just_gave_one_, false) && (!backlog || buffers.empty())) return EAGAIN;
  if (buffers.empty()) return ENODEV;
  const Buffer next = std::move(buffers.front());
  buffers.pop_front();
  if (pwrite(descriptor, next.bytes.data(), next.bytes.size(), 0) < 0) return errno;
  buffer.bytesused = next.bytes.size();
  buffer.flags = next.flags;
  buffer.sequence = next.sequence;
  buffer.timestamp = {next.microseconds / 1'000'000, next.microseconds % 1'000'000};
  just_gave_one_ = true;
  return 0;
}

}  // namespace whet::test

// NOLINTNEXTLINE(bugprone-reserved-identifier): the linker's --wrap chooses the name
extern "C" int __wrap_ioctl(int descriptor, unsigned long request, void* argument) {
  whet::test::FakeDriver* driver = whet::test::installed();
  errno = driver != nullptr ? driver->answer(descriptor, request, argument) : ENOTTY;
  return errno == 0 ? 0 : -1;
}
