// Pixels as a screen takes them: 0xffRRGGBB. Copies share their pixels.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>

namespace whet {

class ScreenImage {
 public:
  ScreenImage() = default;
  // Fresh pixels from the pool, with arbitrary content.
  ScreenImage(int width, int height);

  bool empty() const { return data_ == nullptr; }
  int width() const { return width_; }
  int height() const { return height_; }
  // Bytes from one row to the next.
  std::ptrdiff_t stride() const { return stride_; }

  const std::uint32_t* row(int y) const { return reinterpret_cast<const std::uint32_t*>(data_.get() + y * stride_); }
  std::uint32_t* row(int y) { return reinterpret_cast<std::uint32_t*>(data_.get() + y * stride_); }

 private:
  int width_ = 0;
  int height_ = 0;
  std::ptrdiff_t stride_ = 0;
  std::shared_ptr<std::byte> data_;
};

}  // namespace whet
