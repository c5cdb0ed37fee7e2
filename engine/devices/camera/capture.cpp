#include "devices/camera/capture.h"

#include <poll.h>
#include <sys/mman.h>

#include <algorithm>
#include <cerrno>
#include <numeric>
#include <thread>
#include <utility>

#include "core/limits.h"
#include "devices/camera/formats.h"

namespace whet {
namespace {

// Few, so that a slow reader is never far behind.
constexpr std::uint32_t kBuffers = 4;

std::int64_t microseconds_of(const v4l2_buffer& buffer) {
  const std::int64_t stated = std::int64_t{buffer.timestamp.tv_sec} * 1'000'000 + buffer.timestamp.tv_usec;
  if (stated > 0 && (buffer.flags & V4L2_BUF_FLAG_TIMESTAMP_MASK) == V4L2_BUF_FLAG_TIMESTAMP_MONOTONIC) return stated;
  return std::chrono::duration_cast<std::chrono::microseconds>(std::chrono::steady_clock::now().time_since_epoch())
      .count();
}

v4l2_pix_format set_format(const Device& device, const CameraMode& mode) {
  v4l2_format wanted{.type = V4L2_BUF_TYPE_VIDEO_CAPTURE};
  wanted.fmt.pix.width = mode.width;
  wanted.fmt.pix.height = mode.height;
  wanted.fmt.pix.pixelformat = std::ranges::find(kCameraFormats, mode.pixel_format, &CameraFormat::name)->fourcc;
  wanted.fmt.pix.priv = V4L2_PIX_FMT_PRIV_MAGIC;
  v4l2_pix_format granted{};
  // Left to choose, a capture card may send its fields apart.
  for (const v4l2_field field : {V4L2_FIELD_ANY, V4L2_FIELD_INTERLACED}) {
    v4l2_format format = wanted;
    format.fmt.pix.field = field;
    device.require(VIDIOC_S_FMT, &format, "set the mode");
    granted = format.fmt.pix;
    const bool apart = V4L2_FIELD_IS_SEQUENTIAL(granted.field) || granted.field == V4L2_FIELD_ALTERNATE;
    if (!apart) break;
  }
  return granted;
}

Rational set_rate(const Device& device, Rational wanted) {
  v4l2_streamparm timing{.type = V4L2_BUF_TYPE_VIDEO_CAPTURE};
  v4l2_fract& interval = timing.parm.capture.timeperframe;
  interval = {static_cast<std::uint32_t>(wanted.denominator), static_cast<std::uint32_t>(wanted.numerator)};
  // A camera with one fixed rate refuses the change, but may still tell the rate.
  const bool answered = device.ask(VIDIOC_S_PARM, &timing) == 0 || device.ask(VIDIOC_G_PARM, &timing) == 0;
  if (!answered || interval.numerator == 0 || interval.denominator == 0) return wanted;
  return {static_cast<int>(interval.denominator), static_cast<int>(interval.numerator)};
}

BufferFormat::Fields fields_of(const Device& device, const v4l2_pix_format& granted) {
  using enum BufferFormat::Fields;
  if (granted.field == V4L2_FIELD_INTERLACED_TB) return kTopFirst;
  if (granted.field == V4L2_FIELD_INTERLACED_BT) return kBottomFirst;
  if (granted.field != V4L2_FIELD_INTERLACED) return kProgressive;
  // Then the television standard decides, and only those of 525 lines send the bottom field first.
  return (device.television_standard() & V4L2_STD_525_60) != 0 ? kBottomFirst : kTopFirst;
}

// A grabber fills any size with the whole of television's 4:3 picture.
Rational pixel_aspect_of(const Device& device, const v4l2_pix_format& granted) {
  constexpr std::uint32_t kMostLines = 576;
  if (granted.height > kMostLines || device.television_standard() == 0) return {};
  const auto across = static_cast<int>(4 * granted.height);
  const auto down = static_cast<int>(3 * granted.width);
  return {across / std::gcd(across, down), down / std::gcd(across, down)};
}

void describe_colour(const v4l2_pix_format& granted, BufferFormat& format) {
  using enum BufferFormat::Matrix;
  const bool extended = granted.priv == V4L2_PIX_FMT_PRIV_MAGIC;
  std::uint32_t matrix = extended ? granted.ycbcr_enc : 0;
  std::uint32_t range = extended ? granted.quantization : 0;
  if (matrix == V4L2_YCBCR_ENC_DEFAULT) matrix = V4L2_MAP_YCBCR_ENC_DEFAULT(granted.colorspace);
  if (range == V4L2_QUANTIZATION_DEFAULT) range = V4L2_MAP_QUANTIZATION_DEFAULT(false, granted.colorspace, matrix);
  format.matrix = matrix == V4L2_YCBCR_ENC_709 || matrix == V4L2_YCBCR_ENC_XV709 ? kBt709
                  : matrix == V4L2_YCBCR_ENC_BT2020                              ? kBt2020
                                                                                 : kBt601;
  format.full_range = range == V4L2_QUANTIZATION_FULL_RANGE;
}

BufferFormat set_mode(const Device& device, const CameraMode& mode) {
  const v4l2_pix_format granted = set_format(device, mode);
  check_picture_size(device.path(), granted.width, granted.height, false);
  const auto* known = std::ranges::find(kCameraFormats, granted.pixelformat, &CameraFormat::fourcc);
  if (known == kCameraFormats.end()) device.fail(EINVAL, "read the format that it chose");
  BufferFormat format{.name = known->name,
                      .rate = set_rate(device, mode.rate),
                      .fields = fields_of(device, granted),
                      .width = static_cast<int>(granted.width),
                      .height = static_cast<int>(granted.height),
                      .stride = granted.bytesperline,
                      .pixel_aspect = pixel_aspect_of(device, granted)};
  describe_colour(granted, format);
  return format;
}

}  // namespace

void Capture::Unmap::operator()(std::uint8_t* memory) const { munmap(memory, length); }

Capture::Capture(const std::string& path, const CameraMode& mode) : device_(path), format_(set_mode(device_, mode)) {
  map_buffers();
  int type = V4L2_BUF_TYPE_VIDEO_CAPTURE;
  device_.require(VIDIOC_STREAMON, &type, "start the camera");
}

Capture::~Capture() {
  int type = V4L2_BUF_TYPE_VIDEO_CAPTURE;
  device_.ask(VIDIOC_STREAMOFF, &type);
}

void Capture::map_buffers() {
  v4l2_requestbuffers request{.count = kBuffers, .type = V4L2_BUF_TYPE_VIDEO_CAPTURE, .memory = V4L2_MEMORY_MMAP};
  device_.require(VIDIOC_REQBUFS, &request, "get buffers");
  for (std::uint32_t index = 0; index < request.count; ++index) {
    v4l2_buffer buffer{.index = index, .type = request.type, .memory = request.memory};
    device_.require(VIDIOC_QUERYBUF, &buffer, "get buffers");
    void* memory =
        mmap(nullptr, buffer.length, PROT_READ | PROT_WRITE, MAP_SHARED, device_.descriptor(), buffer.m.offset);
    if (memory == MAP_FAILED) device_.fail(errno, "map its buffers");
    buffers_.emplace_back(static_cast<std::uint8_t*>(memory), Unmap{buffer.length});
    device_.require(VIDIOC_QBUF, &buffer, "queue its buffers");
  }
}

// Some drivers never count, and others start again.
void Capture::count(const v4l2_buffer& buffer) {
  constexpr std::uint32_t kLongestGap = 1 << 20;
  const std::uint32_t step = buffer.sequence - std::exchange(sequence_, buffer.sequence);
  taken_ += taken_ > 0 && step > 0 && step < kLongestGap ? step : 1;
}

bool Capture::take(std::chrono::milliseconds patience, BufferDecoder& decoder) {
  pollfd waiting{.fd = device_.descriptor(), .events = POLLIN};
  poll(&waiting, 1, static_cast<int>(patience.count()));
  v4l2_buffer buffer{.type = V4L2_BUF_TYPE_VIDEO_CAPTURE, .memory = V4L2_MEMORY_MMAP};
  if (const int failure = device_.ask(VIDIOC_DQBUF, &buffer)) {
    // EIO may be a passing loss of signal. If it lasts, the caller's time-out ends it.
    if (failure != EAGAIN && failure != EIO) device_.fail(failure, "read a frame");
    if ((waiting.revents & POLLERR) != 0) std::this_thread::sleep_for(patience);
    return false;
  }
  const auto& memory = buffers_.at(buffer.index);
  const std::size_t size = std::min<std::size_t>(buffer.bytesused, memory.get_deleter().length);
  const bool whole = size > 0 && (buffer.flags & V4L2_BUF_FLAG_ERROR) == 0;
  count(buffer);
  if (whole) {
    decoder.offer({memory.get(), size}, microseconds_of(buffer));
    last_offered_ = taken_;
  }
  device_.require(VIDIOC_QBUF, &buffer, "queue a buffer");
  return whole;
}

}  // namespace whet
