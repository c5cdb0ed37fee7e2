#include "gpu/gl/device.h"

#include <unistd.h>

#include <map>
#include <osg/Geometry>
#include <osg/GraphicsContext>
#include <osg/Notify>
#include <osg/Program>
#include <osg/State>

#include "core/error.h"
#include "core/resources.h"
#include "core/text.h"

namespace whet::gpu {
namespace {

class Silence final : public osg::NotifyHandler {
  void notify(osg::NotifySeverity /*severity*/, const char* /*message*/) override {}
};

std::string_view shader_file(std::string_view name) { return resource(fmt::format("shaders/{}", name)); }

// GLSL has no #include of its own. scripts/check-shaders expands it in the same way.
std::string expanded(std::string_view text) {
  constexpr std::string_view kInclude = "#include \"";
  std::string source;
  for (const std::string_view line : split(text, '\n')) {
    if (line.starts_with(kInclude)) {
      source += expanded(shader_file(line.substr(kInclude.size(), line.rfind('"') - kInclude.size())));
    } else {
      source.append(line).push_back('\n');
    }
  }
  return source;
}

osg::ref_ptr<osg::Program> compiled(std::string_view name, std::string_view text, osg::State& state) {
  osg::ref_ptr program = new osg::Program;
  const osg::ref_ptr fragment = new osg::Shader(osg::Shader::FRAGMENT, expanded(text));
  program->addShader(new osg::Shader(osg::Shader::VERTEX, expanded(shader_file("cover.vert"))));
  program->addShader(fragment);
  // For those that write integers, which gl_FragColor cannot.
  program->addBindFragDataLocation("result", 0);
  program->compileGLObjects(state);
  if (!program->getPCP(state)->isLinked()) {
    std::string log;
    fragment->getPCS(state)->getInfoLog(log);
    if (log.empty()) program->getPCP(state)->getInfoLog(log);
    throw Error("the driver rejects the shader {}: {}", name, printable(trimmed(log), 200));
  }
  return program;
}

osg::ref_ptr<osg::Geometry> covering_triangle() {
  const osg::ref_ptr corners = new osg::Vec2Array;
  corners->asVector() = {{-1, -1}, {3, -1}, {-1, 3}};
  osg::ref_ptr triangle = new osg::Geometry;
  triangle->setUseDisplayList(false);
  triangle->setUseVertexBufferObjects(true);
  triangle->setCullingActive(false);
  triangle->setVertexArray(corners);
  triangle->addPrimitiveSet(new osg::DrawArrays(GL_TRIANGLES, 0, 3));
  return triangle;
}

}  // namespace

struct GlDevice::Scene {
  osg::ref_ptr<osg::State> state = new osg::State;
  osg::ref_ptr<osg::Geometry> triangle = covering_triangle();
  std::map<std::string, osg::ref_ptr<osg::Program>, std::less<>> programs;  // by name, or by text if generated
};

GlDevice& GlDevice::get(Renderers allowed) {
  static std::mutex opening;
  static GlDevice* device = nullptr;
  const std::scoped_lock lock(opening);
  if (device == nullptr) device = new GlDevice(EglContext::open(allowed));
  if (allowed == Renderers::kHardware && !device->context().is_hardware()) {
    throw Error("{} is a software renderer", device->context().renderer());
  }
  return *device;
}

// Drivers allocate lazily and spill into system memory, so waiting for GL_OUT_OF_MEMORY alone could exhaust it.
std::size_t GlDevice::max_texture_bytes() {
  static const std::size_t bytes = static_cast<std::size_t>(sysconf(_SC_PHYS_PAGES)) * sysconf(_SC_PAGESIZE) / 2;
  return bytes;
}

GlDevice::GlDevice(std::unique_ptr<EglContext> context) : context_(std::move(context)) {
  osg::setNotifyHandler(new Silence);
  const Turn turn(*this);
  scene_ = std::make_unique<Scene>();
  osg::State& state = *scene_->state;
  state.setContextID(osg::GraphicsContext::createNewContextID());
  state.initializeExtensionProcs();
  state.setUseVertexAttributeAliasing(true);
  // It would swallow the errors that check() looks for.
  state.setCheckForGLErrors(osg::State::NEVER_CHECK_GL_ERRORS);
  // Its survey of the driver may ask for things that are not there.
  glGetError();
}

GlDevice::Turn::Turn(GlDevice& device) : device_(device), lock_(device.mutex_), current_(device.context()) {}

osg::State& GlDevice::Turn::state() const { return *device_.scene_->state; }

osg::Geometry& GlDevice::Turn::triangle() const { return *device_.scene_->triangle; }

osg::Program& GlDevice::Turn::program(std::string_view name) const {
  auto& programs = device_.scene_->programs;
  if (const auto found = programs.find(name); found != programs.end()) return *found->second;
  return *programs.emplace(name, compiled(name, shader_file(fmt::format("{}.frag", name)), state())).first->second;
}

osg::Program& GlDevice::Turn::generated_program(const std::string& text) const {
  osg::ref_ptr<osg::Program>& program = device_.scene_->programs[text];
  if (!program) program = compiled("that was generated", text, state());
  return *program;
}

void GlDevice::Turn::check() const {
  const GLenum first = glGetError();
  if (first == GL_NO_ERROR) return;
  // A driver may hold one error of each kind; a lost context reports for ever.
  constexpr int kKinds = 8;
  for (int i = 0; i < kKinds; ++i) glGetError();
  if (first == GL_OUT_OF_MEMORY) throw Error("the GPU is out of memory");
  if (first == GL_CONTEXT_LOST) throw Error("the GPU was reset");
  throw Error("the driver reports error {:#x}", first);
}

}  // namespace whet::gpu
