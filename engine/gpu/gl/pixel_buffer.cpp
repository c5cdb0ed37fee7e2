#include "gpu/gl/pixel_buffer.h"

#include <osg/BufferObject>
#include <osg/GLExtensions>
#include <osg/State>
#include <utility>

#include "core/error.h"

namespace whet::gpu {
namespace {

// OpenSceneGraph expects to find none bound.
class Binding {
 public:
  Binding(const osg::GLExtensions& gl, GLenum target, GLuint name) : gl_(gl), target_(target) {
    gl_.glBindBuffer(target_, name);
  }
  Binding(const Binding&) = delete;
  Binding& operator=(const Binding&) = delete;
  ~Binding() { gl_.glBindBuffer(target_, 0); }

 private:
  const osg::GLExtensions& gl_;
  GLenum target_;
};

}  // namespace

PixelBuffer::PixelBuffer(const GlDevice::Turn& turn) : gl_(*turn.state().get<osg::GLExtensions>()) {
  gl_.glGenBuffers(1, &name_);
}

PixelBuffer::~PixelBuffer() { gl_.glDeleteBuffers(1, &name_); }

void PixelBuffer::send(std::span<const std::byte> bytes, const std::function<void()>& unpack) {
  const Binding bound(gl_, GL_PIXEL_UNPACK_BUFFER_ARB, name_);
  // New storage each time, so that it need not wait until the last frame has left the old.
  gl_.glBufferData(GL_PIXEL_UNPACK_BUFFER_ARB, std::ssize(bytes), bytes.data(), GL_STREAM_DRAW_ARB);
  unpack();
}

void PixelBuffer::request(std::size_t size, const std::function<void()>& pack) {
  const Binding bound(gl_, GL_PIXEL_PACK_BUFFER_ARB, name_);
  if (std::exchange(size_, size) != size) {
    gl_.glBufferData(GL_PIXEL_PACK_BUFFER_ARB, static_cast<GLsizeiptr>(size), nullptr, GL_STREAM_READ_ARB);
  }
  pack();
}

void PixelBuffer::receive(const std::function<void(const std::byte*)>& read) {
  const Binding bound(gl_, GL_PIXEL_PACK_BUFFER_ARB, name_);
  const void* bytes = gl_.glMapBuffer(GL_PIXEL_PACK_BUFFER_ARB, GL_READ_ONLY_ARB);
  if (bytes != nullptr) read(static_cast<const std::byte*>(bytes));
  if (bytes == nullptr || gl_.glUnmapBuffer(GL_PIXEL_PACK_BUFFER_ARB) != GL_TRUE) {
    throw Error("the driver lost a frame on its way back");
  }
}

}  // namespace whet::gpu
