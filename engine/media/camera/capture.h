// A camera that is streaming into a few mapped buffers.
#pragma once

#include <chrono>
#include <memory>
#include <vector>

#include "media/camera/device.h"
#include "media/camera/formats.h"

namespace whet {

class Capture {
 public:
  // Throws CameraError. The driver may grant another mode than the one asked for.
  Capture(const Device& device, const CameraMode& mode);
  Capture(const Capture&) = delete;
  Capture& operator=(const Capture&) = delete;
  ~Capture();

  const CameraFormat& format() const { return *format_; }
  const v4l2_pix_format& granted() const { return granted_; }
  Rational rate() const { return rate_; }
  AVFieldOrder field_order() const;

  // A copy of the next whole picture, timed in microseconds; null if none comes within `patience`.
  ff::PacketPtr take(std::chrono::milliseconds patience);

 private:
  struct Unmap {
    std::size_t length;
    void operator()(std::uint8_t* memory) const;
  };

  void set_mode(const CameraMode& mode);
  void map_buffers();

  const Device& device_;
  const CameraFormat* format_ = nullptr;
  v4l2_pix_format granted_{};
  Rational rate_;
  std::vector<std::unique_ptr<std::uint8_t, Unmap>> buffers_;
};

}  // namespace whet
