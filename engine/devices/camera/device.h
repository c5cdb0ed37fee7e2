// An open V4L2 node, and its failures in words.
#pragma once

#include <linux/videodev2.h>

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "core/descriptor.h"
#include "devices/camera/camera.h"

namespace whet {

// Every /dev/videoN, in the order of their numbers.
std::vector<std::string> video_nodes();

class Device {
 public:
  // Without blocking. Throws CameraError.
  explicit Device(std::string path);

  const std::string& path() const { return path_; }
  int descriptor() const { return file_.get(); }
  const v4l2_capability& capability() const { return capability_; }
  // `ability` is one of V4L2_CAP_*.
  bool can(std::uint32_t ability) const;
  // False for a camera's metadata node, and for codecs and outputs.
  bool is_camera() const;
  // It is one of the many parts of a camera, as with Intel's IPU6, and gives no pictures by itself.
  bool needs_libcamera() const;
  bool is_loopback() const;
  // 0 unless it grabs an analogue signal.
  v4l2_std_id television_standard() const;
  std::string name() const;

  // Marks it as fed by Whet until it is closed. False if it already is.
  bool claim() const;
  bool is_claimed() const;

  // The error number of an ioctl, or 0.
  int ask(unsigned long request, void* argument) const;
  // Throws a CameraError that says it cannot do `action`.
  void require(unsigned long request, void* argument, std::string_view action) const;
  [[noreturn]] void fail(int error_number, std::string_view action) const;

 private:
  std::string path_;
  Descriptor file_;
  v4l2_capability capability_{};
};

// For a device that needs_libcamera().
CameraError libcamera_error(const Device& device);

// One of the kernel's fixed-size strings, which need not end in zero.
template <typename Character, std::size_t size>
std::string text_of(const Character (&field)[size]) {
  const std::string_view whole(reinterpret_cast<const char*>(field), size);
  return std::string(whole.substr(0, whole.find('\0')));
}

}  // namespace whet
