// The one OpenGL context of the process, with its OpenSceneGraph state and its compiled shaders.
//
// OpenSceneGraph keeps unguarded global tables, and a GPU is one resource anyway, so all chains share this and
// take turns. It is never closed: drivers do not like being shut down while the process exits.
#pragma once

#include <cstddef>
#include <memory>
#include <mutex>
#include <string>
#include <string_view>

#include "gpu/gl/egl_context.h"

namespace osg {
// NOLINTBEGIN(cppcoreguidelines-virtual-class-destructor): OpenSceneGraph counts references instead
class Geometry;
class Program;
class State;
// NOLINTEND(cppcoreguidelines-virtual-class-destructor)
}  // namespace osg

namespace whet::gpu {

class GlDevice {
 public:
  // Opens it on first use. Throws Error with the bare cause.
  static GlDevice& get(Renderers allowed);

  EglContext& context() const { return *context_; }
  // The most that one graph's textures may take.
  static std::size_t max_texture_bytes();

  // One thread's turn. Every use of OpenGL, or of an object that chains share, happens during one.
  class Turn {
   public:
    explicit Turn(GlDevice& device);

    osg::State& state() const;
    // A triangle that covers any target.
    osg::Geometry& triangle() const;
    // The program for shaders/NAME.frag, compiled once. Throws Error.
    osg::Program& program(std::string_view name) const;
    // The same for a fragment shader's text, which may include files as those do.
    osg::Program& generated_program(const std::string& text) const;
    // Throws Error if OpenGL has failed since the last call.
    void check() const;

   private:
    GlDevice& device_;
    std::scoped_lock<std::mutex> lock_;
    EglContext::Current current_;
  };

 private:
  struct Scene;

  explicit GlDevice(std::unique_ptr<EglContext> context);

  std::unique_ptr<EglContext> context_;
  std::unique_ptr<Scene> scene_;
  std::mutex mutex_;
};

}  // namespace whet::gpu
