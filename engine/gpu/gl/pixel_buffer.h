// Memory of the driver's, through which texels travel while the caller goes on with other work.
#pragma once

#include <cstddef>
#include <functional>
#include <span>

#include "gpu/gl/device.h"

namespace osg {
class GLExtensions;  // NOLINT(cppcoreguidelines-virtual-class-destructor): OpenSceneGraph counts references instead
}

namespace whet::gpu {

// Make it, use it and destroy it during a turn.
class PixelBuffer {
 public:
  explicit PixelBuffer(const GlDevice::Turn& turn);
  PixelBuffer(const PixelBuffer&) = delete;
  PixelBuffer& operator=(const PixelBuffer&) = delete;
  ~PixelBuffer();

  // Takes a copy of `bytes`, which `unpack` reads at the null address.
  void send(std::span<const std::byte> bytes, const std::function<void()>& unpack);
  // `pack` writes `size` bytes at the null address. It does not wait for them.
  void request(std::size_t size, const std::function<void()>& pack);
  // Waits for what was requested. Throws Error.
  void receive(const std::function<void(const std::byte*)>& read);

 private:
  const osg::GLExtensions& gl_;
  unsigned name_ = 0;
  std::size_t size_ = 0;
};

}  // namespace whet::gpu
