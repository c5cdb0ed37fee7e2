// A camera that is streaming into a few mapped buffers.
#pragma once

#include <chrono>
#include <memory>
#include <vector>

#include "devices/camera/device.h"
#include "media/input/buffer_decoder.h"

namespace whet {

class Capture {
 public:
  // Throws CameraError. The driver may grant another mode than the one asked for.
  Capture(const Device& device, const CameraMode& mode);
  Capture(const Capture&) = delete;
  Capture& operator=(const Capture&) = delete;
  ~Capture();

  const BufferFormat& format() const { return format_; }

  // Offers the next whole picture to `decoder`. False if none comes within `patience`.
  bool take(std::chrono::milliseconds patience, BufferDecoder& decoder);
  // That picture's place, from 1, among all that the camera has taken.
  std::int64_t last_offered() const { return last_offered_; }

 private:
  struct Unmap {
    std::size_t length;
    void operator()(std::uint8_t* memory) const;
  };

  void map_buffers();
  void count(const v4l2_buffer& buffer);

  const Device& device_;
  BufferFormat format_;
  std::vector<std::unique_ptr<std::uint8_t, Unmap>> buffers_;
  std::uint32_t sequence_ = 0;
  std::int64_t taken_ = 0;
  std::int64_t last_offered_ = 0;
};

}  // namespace whet
