#include "gpu/gl/egl_context.h"

#include <EGL/egl.h>
#include <EGL/eglext.h>
#include <GL/gl.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cstdlib>
#include <vector>

#include "core/error.h"
#include "core/text.h"
#include "gpu/gl/gpu_list.h"

namespace whet::gpu {
namespace {

// NOLINTBEGIN(concurrency-mt-unsafe): these run before main, while there is one thread
bool shader_cache_is_writable() {
  for (const char* variable : {"MESA_SHADER_CACHE_DIR", "XDG_CACHE_HOME"}) {
    if (const char* folder = std::getenv(variable)) return access(folder, W_OK) == 0;
  }
  const char* home = std::getenv("HOME");
  return home != nullptr && access((std::string(home) + "/.cache").c_str(), W_OK) == 0;
}

// Mesa prints about each driver that it cannot load, and about a cache that it cannot create. Only the environment
// stops it. The user's own settings win.
[[gnu::constructor]] void quieten_mesa() {
  setenv("EGL_LOG_LEVEL", "fatal", 0);
  if (!shader_cache_is_writable()) setenv("MESA_SHADER_CACHE_DISABLE", "true", 0);
}
// NOLINTEND(concurrency-mt-unsafe)

std::unique_ptr<EglContext> open_hardware() {
  const std::vector<Gpu> gpus = chosen_among(list_gpus(), gpu_choice());
  if (!has_gpu_node()) throw Error("this machine has no GPU render node");
  std::string cause = "no EGL driver offers a GPU; check the driver, and access to /dev/dri";
  for (const Gpu& gpu : gpus) {
    try {
      auto context = std::make_unique<EglContext>(eglGetPlatformDisplay(EGL_PLATFORM_DEVICE_EXT, gpu.device, nullptr));
      if (context->is_hardware()) return context;
      cause = fmt::format("{} is a software renderer", context->renderer());
    } catch (const Error& error) {
      cause = error.what();
    }
  }
  throw Error("{}", cause);
}

void require(bool success, std::string_view failure) {
  if (!success) throw Error("{} (EGL error {:#x})", failure, eglGetError());
}

}  // namespace

EglContext::Current::Current(const EglContext& context) {
  require(eglBindAPI(EGL_OPENGL_API) == EGL_TRUE &&
              eglMakeCurrent(context.display_.get(), EGL_NO_SURFACE, EGL_NO_SURFACE, context.context_) == EGL_TRUE,
          "the OpenGL context cannot be used");
}

EglContext::Current::~Current() { eglReleaseThread(); }

std::unique_ptr<EglContext> EglContext::open(Renderers allowed) {
  try {
    return open_hardware();
  } catch (const Error&) {
    if (allowed == Renderers::kHardware || !gpu_choice().empty()) throw;
  }
  return std::make_unique<EglContext>(eglGetPlatformDisplay(EGL_PLATFORM_SURFACELESS_MESA, nullptr, nullptr));
}

EglContext::EglContext(void* display) {
  require(display != EGL_NO_DISPLAY, "there is no EGL driver");
  require(eglInitialize(display, nullptr, nullptr) == EGL_TRUE, "the EGL driver does not start");
  display_.reset(display);

  constexpr std::array<EGLint, 5> kConfig{EGL_SURFACE_TYPE, EGL_PBUFFER_BIT, EGL_RENDERABLE_TYPE, EGL_OPENGL_BIT,
                                          EGL_NONE};
  EGLConfig config = nullptr;
  EGLint configs = 0;
  require(eglBindAPI(EGL_OPENGL_API) == EGL_TRUE &&
              eglChooseConfig(display, kConfig.data(), &config, 1, &configs) == EGL_TRUE && configs == 1,
          "the driver has no desktop OpenGL");

  // Version 3.0 predates profiles, so this is a compatibility context. In a core one, OpenSceneGraph draws wrong
  // pixels and reports nothing.
  constexpr std::array<EGLint, 3> kVersion{EGL_CONTEXT_MAJOR_VERSION, 3, EGL_NONE};
  // Unless it may lose the context, Mesa's amdgpu aborts the program when the GPU is reset.
  constexpr std::array<EGLint, 5> kRobust{EGL_CONTEXT_MAJOR_VERSION, 3, EGL_CONTEXT_OPENGL_RESET_NOTIFICATION_STRATEGY,
                                          EGL_LOSE_CONTEXT_ON_RESET, EGL_NONE};
  for (const EGLint* attributes : {kRobust.data(), kVersion.data()}) {
    if (context_ == EGL_NO_CONTEXT) context_ = eglCreateContext(display, config, EGL_NO_CONTEXT, attributes);
  }
  require(context_ != EGL_NO_CONTEXT, "the driver has no OpenGL 3.0");

  const Current current(*this);
  const auto* name = reinterpret_cast<const char*>(glGetString(GL_RENDERER));
  renderer_ = name != nullptr ? name : "an unnamed renderer";
  glGetIntegerv(GL_MAX_TEXTURE_SIZE, &max_texture_side_);
  glGetIntegerv(GL_MAX_UNIFORM_BLOCK_SIZE, &max_uniform_block_bytes_);
}

// Virtual machines put these behind a render node.
bool EglContext::is_hardware() const {
  constexpr std::array kSoftware{"llvmpipe", "softpipe", "swiftshader", "software", "basic render"};
  const std::string name = lower_case(renderer_);
  return std::ranges::none_of(kSoftware, [&](const char* word) { return name.find(word) != std::string::npos; });
}

void EglContext::Terminate::operator()(void* display) const { eglTerminate(display); }

}  // namespace whet::gpu
