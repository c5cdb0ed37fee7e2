// An OpenGL context that needs no display and has no surface.
#pragma once

#include <cstdint>
#include <memory>
#include <string>

namespace whet::gpu {

enum class Renderers : std::uint8_t { kHardware, kAny };

class EglContext {
 public:
  // Makes the context this thread's, for as long as it lives.
  class Current {
   public:
    explicit Current(const EglContext& context);
    Current(const Current&) = delete;
    Current& operator=(const Current&) = delete;
    ~Current();
  };

  // Prefers hardware, and takes no other than the GPU that WHET_GPU names. With kHardware, a machine without a GPU
  // loads no driver. Throws Error with the bare cause.
  static std::unique_ptr<EglContext> open(Renderers allowed);

  // Takes an EGLDisplay.
  explicit EglContext(void* display);

  const std::string& renderer() const { return renderer_; }
  bool is_hardware() const;
  int max_texture_side() const { return max_texture_side_; }
  int max_uniform_block_bytes() const { return max_uniform_block_bytes_; }
  // To behave as a lesser driver. Call it while no work is running.
  void set_max_uniform_block_bytes(int bytes) { max_uniform_block_bytes_ = bytes; }

 private:
  struct Terminate {
    void operator()(void* display) const;
  };

  std::unique_ptr<void, Terminate> display_;
  void* context_ = nullptr;  // goes with the display
  std::string renderer_;
  int max_texture_side_ = 0;
  int max_uniform_block_bytes_ = 0;
};

}  // namespace whet::gpu
