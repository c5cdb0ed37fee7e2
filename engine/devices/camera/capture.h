// A V4L2 camera that is streaming into a few mapped buffers.
#pragma once

#include <chrono>
#include <memory>
#include <vector>

#include "devices/camera/device.h"
#include "devices/camera/feed.h"

namespace whet {

class Capture final : public Feed {
 public:
  // Throws CameraError. The driver may grant another mode than the one asked for.
  Capture(const std::string& path, const CameraMode& mode);
  ~Capture() override;

  std::string name() const override { return device_.name(); }
  const BufferFormat& format() const override { return format_; }
  bool take(std::chrono::milliseconds patience, BufferDecoder& decoder) override;
  std::int64_t last_offered() const override { return last_offered_; }

 private:
  struct Unmap {
    std::size_t length;
    void operator()(std::uint8_t* memory) const;
  };

  void map_buffers();
  void count(const v4l2_buffer& buffer);

  Device device_;
  BufferFormat format_;
  std::vector<std::unique_ptr<std::uint8_t, Unmap>> buffers_;
  std::uint32_t sequence_ = 0;
  std::int64_t taken_ = 0;
  std::int64_t last_offered_ = 0;
};

}  // namespace whet
