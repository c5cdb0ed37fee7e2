#include "devices/virtual_camera/loopback.h"

#include <cerrno>
#include <cstring>
#include <filesystem>
#include <fstream>
#include <system_error>

#include "devices/camera/device.h"

namespace whet {
namespace {

constexpr std::string_view kUnload = "sudo modprobe -r v4l2loopback";

class NotLoopback : public Error {
 public:
  using Error::Error;
};

std::string how_to_make_one() {
  // While the module is loaded, modprobe does nothing and says nothing.
  if (std::error_code absent; std::filesystem::exists("/sys/module/v4l2loopback", absent)) {
    return fmt::format("to make one, run '{}' and then '{}'", kUnload, kLoadLoopback);
  }
  return fmt::format("to make one, run '{}' and then '{}'", kInstallLoopback, kLoadLoopback);
}

// The kernel files a device that no hardware stands behind under this name.
bool is_virtual(const std::filesystem::path& node) {
  std::error_code absent;
  return std::filesystem::exists("/sys/devices/virtual/video4linux" / canonical(node, absent).filename(), absent);
}

Device open_node(const std::string& node) {
  try {
    return Device(node);
  } catch (const CameraError& error) {
    using enum CameraError::Cause;
    if (error.cause() == kUnplugged)
      throw NotLoopback("{}: there is no such virtual camera; {}", node, how_to_make_one());
    if (error.cause() == kBusy) throw Error("{} is in use by too many programs; close one of them", node);
    if (error.cause() != kNotPermitted) throw NotLoopback("{}", error.what());
    const std::string refusal =
        node + ": you are not permitted to use it; run 'sudo usermod -aG video $USER' and log in again";
    if (is_virtual(node)) throw Error("{}", refusal);
    throw NotLoopback("{}", refusal);
  }
}

// From release 0.14, such a device calls itself only a camera even while nobody feeds it, but refuses a second
// producer. An earlier one would take that too.
bool is_idle_with_a_kept_format(const Device& device) {
  constexpr std::uint32_t kKeepFormat = V4L2_CID_USER_BASE | 0xF000;
  v4l2_control control{.id = kKeepFormat};
  if (device.ask(VIDIOC_G_CTRL, &control) != 0 || control.value == 0) return false;
  std::string release;
  std::getline(std::ifstream("/sys/module/v4l2loopback/version"), release);
  if (!release.empty() && strverscmp(release.c_str(), "0.14") < 0) return false;
  v4l2_format format{.type = V4L2_BUF_TYPE_VIDEO_OUTPUT};
  return device.ask(VIDIOC_G_FMT, &format) == 0 && device.ask(VIDIOC_TRY_FMT, &format) == 0;
}

class Loopback final : public Outlet {
 public:
  explicit Loopback(const std::string& node) : device_(open_node(node)) {
    if (!device_.is_loopback()) {
      throw NotLoopback("{} ({}) is a real device, and only a v4l2loopback one can be fed; {}", node, device_.name(),
                        how_to_make_one());
    }
    // With exclusive_caps it stops being an output while it is fed. Without, nothing but the lock tells.
    const bool is_output = device_.can(V4L2_CAP_VIDEO_OUTPUT) || is_idle_with_a_kept_format(device_);
    if (!device_.claim() || (!is_output && device_.can(V4L2_CAP_VIDEO_CAPTURE))) {
      throw Error("{} is busy, since another program feeds it; close that one, which 'fuser -v {}' names", node, node);
    }
    if (!is_output)
      throw Error("{}: another program has left it stuck; run '{}' and then '{}'", node, kUnload, kLoadLoopback);
  }

  std::string name() const override { return device_.name(); }

  std::string warning() const override {
    if (!device_.can(V4L2_CAP_VIDEO_OUTPUT) || !device_.can(V4L2_CAP_VIDEO_CAPTURE)) return {};
    return fmt::format("Chrome and Chromium will not list {}, since it lacks exclusive_caps; run '{}' and then '{}'",
                       device_.path(), kUnload, kLoadLoopback);
  }

  OutletMode start(const OutletMode& wanted) override {
    v4l2_format format{.type = V4L2_BUF_TYPE_VIDEO_OUTPUT};
    v4l2_pix_format& picture = format.fmt.pix;
    picture = {.width = static_cast<std::uint32_t>(wanted.width),
               .height = static_cast<std::uint32_t>(wanted.height),
               .pixelformat = V4L2_PIX_FMT_YUYV,
               .field = V4L2_FIELD_NONE,
               .colorspace = V4L2_COLORSPACE_SRGB};
    require(device_.ask(VIDIOC_S_FMT, &format), "set its format");
    if (picture.pixelformat != V4L2_PIX_FMT_YUYV || picture.width % 2 != 0) {
      throw Error("{} is held in another program's format; close the programs that read it, and start them after Whet",
                  device_.path());
    }
    v4l2_streamparm timing{.type = V4L2_BUF_TYPE_VIDEO_OUTPUT};
    timing.parm.output.timeperframe = {static_cast<std::uint32_t>(wanted.rate.denominator),
                                       static_cast<std::uint32_t>(wanted.rate.numerator)};
    device_.ask(VIDIOC_S_PARM, &timing);
    // Without this, release 0.12.7 never becomes an output again. Later ones refuse it, and start at the first write.
    int type = V4L2_BUF_TYPE_VIDEO_OUTPUT;
    if (const int failure = device_.ask(VIDIOC_STREAMON, &type); failure != EINVAL) require(failure, "start it");
    return {.width = static_cast<int>(picture.width), .height = static_cast<int>(picture.height), .rate = wanted.rate};
  }

  // Each write is one frame, whatever its length.
  void send(std::span<const std::uint8_t> picture) override {
    const bool failed = write(device_.descriptor(), picture.data(), picture.size()) < 0;
    if (failed && errno != EAGAIN && errno != EINTR) require(errno, "send it a frame");
  }

 private:
  void require(int failure, std::string_view action) const {
    if (failure == EBUSY) throw Error("{} is busy; close the other programs that use it", device_.path());
    if (failure == 0) return;
    throw Error("{}: cannot {} ({}); close the programs that use it, then run '{}' and '{}'", device_.path(), action,
                std::generic_category().message(failure), kUnload, kLoadLoopback);
  }

  Device device_;
};

}  // namespace

std::unique_ptr<Outlet> open_loopback(const std::string& node) { return std::make_unique<Loopback>(node); }

std::unique_ptr<Outlet> open_first_free_loopback(const std::vector<std::string>& nodes) {
  std::exception_ptr refusal;
  for (const std::string& node : nodes) {
    try {
      return open_loopback(node);
    } catch (const NotLoopback&) {
      continue;
    } catch (const Error&) {
      if (!refusal) refusal = std::current_exception();
    }
  }
  if (refusal) std::rethrow_exception(refusal);
  throw Error(Remedy::kPipeWire, "there is no virtual camera; {}", how_to_make_one());
}

}  // namespace whet
