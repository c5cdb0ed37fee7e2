#include "gpu/gl/pass_graph.h"

#include <algorithm>
#include <array>
#include <cstring>
#include <osg/BufferIndexBinding>
#include <osg/Camera>
#include <osg/GLObjects>
#include <osg/Geometry>
#include <osg/Texture2D>
#include <osg/Texture2DArray>
#include <osgUtil/SceneView>

#include "core/error.h"
#include "gpu/gl/pixel_buffer.h"

namespace whet::gpu {
namespace {

using Turn = GlDevice::Turn;

struct Layout {
  GLint internal;
  GLenum channels;
  GLenum type;
  std::size_t bytes;
};

const Layout& layout_of(Texels texels) {
  static constexpr std::array<Layout, 8> kLayouts{{{GL_R8, GL_RED, GL_UNSIGNED_BYTE, 1},
                                                   {GL_R16, GL_RED, GL_UNSIGNED_SHORT, 2},
                                                   {GL_R32F, GL_RED, GL_FLOAT, 4},
                                                   {GL_RG32F, GL_RG, GL_FLOAT, 8},
                                                   {GL_RGBA32F_ARB, GL_RGBA, GL_FLOAT, 16},
                                                   {GL_R16I, GL_RED_INTEGER_EXT, GL_SHORT, 2},
                                                   {GL_RG16I, GL_RG_INTEGER, GL_SHORT, 4},
                                                   {GL_RGBA16I_EXT, GL_RGBA_INTEGER_EXT, GL_SHORT, 8}}};
  return kLayouts.at(static_cast<std::size_t>(texels));
}

osg::ref_ptr<osg::Texture> sized_texture(const TextureShape& shape) {
  if (shape.layers > 0) {
    const osg::ref_ptr array = new osg::Texture2DArray;
    array->setTextureSize(shape.width, shape.height, shape.layers);
    return array;
  }
  const osg::ref_ptr plain = new osg::Texture2D;
  plain->setTextureSize(shape.width, shape.height);
  return plain;
}

osg::ref_ptr<osg::Texture> make_texture(const TextureShape& shape) {
  const Layout& layout = layout_of(shape.texels);
  osg::ref_ptr texture = sized_texture(shape);
  texture->setInternalFormat(layout.internal);
  texture->setSourceFormat(layout.channels);
  texture->setSourceType(layout.type);
  texture->setFilter(osg::Texture::MIN_FILTER, osg::Texture::NEAREST);
  texture->setFilter(osg::Texture::MAG_FILTER, osg::Texture::NEAREST);
  texture->setWrap(osg::Texture::WRAP_S, osg::Texture::CLAMP_TO_EDGE);
  texture->setWrap(osg::Texture::WRAP_T, osg::Texture::CLAMP_TO_EDGE);
  texture->setResizeNonPowerOfTwoHint(false);
  return texture;
}

// Makes a camera draw into `target`, with no clearing, culling or depth buffer.
void aim(osg::Camera& camera, osg::Texture& target, int first_layer = 0, int layers = 1) {
  camera.setReferenceFrame(osg::Transform::ABSOLUTE_RF);
  camera.setViewport(0, 0, target.getTextureWidth(), target.getTextureHeight());
  camera.setRenderTargetImplementation(osg::Camera::FRAME_BUFFER_OBJECT);
  camera.setImplicitBufferAttachmentMask(0, 0);
  for (int i = 0; i < layers; ++i) {
    camera.attach(static_cast<osg::Camera::BufferComponent>(osg::Camera::COLOR_BUFFER0 + i), &target, 0,
                  first_layer + i);
  }
  camera.setClearMask(0);
  camera.setComputeNearFarMode(osg::CullSettings::DO_NOT_COMPUTE_NEAR_FAR);
  camera.setCullingMode(osg::CullSettings::NO_CULLING);
}

}  // namespace

class PassGraph::Scene {
 public:
  explicit Scene(const Turn& turn) {
    view_->setDefaults(osgUtil::SceneView::NO_SCENEVIEW_LIGHT);
    view_->setState(&turn.state());
    view_->setFrameStamp(new osg::FrameStamp);
    view_->setSceneData(passes_);
    // The view's own camera draws nothing, but needs a target where there is no window.
    aim(*view_->getCamera(), *make_texture({1, 1, Texels::kUnorm8}));
    passes_->getOrCreateStateSet()->setMode(GL_DEPTH_TEST, osg::StateAttribute::OFF);
    passes_->getOrCreateStateSet()->setMode(GL_DITHER, osg::StateAttribute::OFF);
  }

  Texture add_texture(const TextureShape& shape, int max_side, std::vector<float> table = {}) {
    if (std::max(shape.width, shape.height) > max_side) {
      throw Error("it needs a texture {} texels long, and the GPU's limit is {}", std::max(shape.width, shape.height),
                  max_side);
    }
    bytes_ += layout_of(shape.texels).bytes * shape.width * shape.height * std::max(shape.layers, 1);
    if (bytes_ > GlDevice::max_texture_bytes()) {
      throw Error("it needs more than the {} MiB of memory that textures may take",
                  GlDevice::max_texture_bytes() >> 20);
    }
    const Texture handle{shape, std::make_shared<const int>(slots_.size())};
    return slots_.emplace_back(Slot{handle, make_texture(shape), std::move(table)}).handle;
  }

  Texture free_texture(const TextureShape& shape, int max_side) {
    const auto found = std::ranges::find_if(slots_, [&](const Slot& slot) {
      return slot.handle.shape == shape && slot.table.empty() && slot.handle.index.use_count() == 1;
    });
    return found != slots_.end() ? found->handle : add_texture(shape, max_side);
  }

  int add_camera(const Turn& turn, osg::Program& program, const Texture& target, int first_layer = 0, int layers = 1) {
    const int index = static_cast<int>(passes_->getNumChildren());
    const osg::ref_ptr camera = new osg::Camera;
    aim(*camera, *slots_[*target.index].texture, first_layer, layers);
    camera->setRenderOrder(osg::Camera::PRE_RENDER, index);
    camera->getOrCreateStateSet()->setAttribute(&program);
    camera->addChild(&turn.triangle());
    passes_->addChild(camera);
    return index;
  }

  void set(int pass, const Uniform& uniform) {
    osg::StateSet& states = *passes_->getChild(pass)->getStateSet();
    if (const auto* texture = std::get_if<Texture>(&uniform.value)) {
      const int unit = static_cast<int>(states.getNumTextureAttributeLists());
      states.setTextureAttribute(unit, slots_[*texture->index].texture);
      states.addUniform(new osg::Uniform(uniform.name, unit));
    } else if (const auto* whole = std::get_if<int>(&uniform.value)) {
      states.getOrCreateUniform(uniform.name, osg::Uniform::INT)->set(*whole);
    } else {
      states.getOrCreateUniform(uniform.name, osg::Uniform::FLOAT)->set(std::get<float>(uniform.value));
    }
  }

  // A shader's only uniform block is at binding 0.
  void set_block(int pass, std::span<const float> constants) {
    const osg::ref_ptr block = new osg::FloatArray(constants.begin(), constants.end());
    block->setBufferObject(new osg::UniformBufferObject);
    passes_->getChild(pass)->getStateSet()->setAttribute(
        new osg::UniformBufferBinding(0, block, 0, block->getTotalDataSize()));
  }

  // Gives new textures their memory, here where a failure can be told from others.
  void allocate(const Turn& turn) {
    for (; allocated_ < slots_.size(); ++allocated_) {
      const Slot& slot = slots_[allocated_];
      bind(turn, slot.handle);
      if (!slot.table.empty()) upload(turn, slot.handle, {slot.table.data(), slot.handle.shape.width});
      turn.check();
    }
  }

  void upload(const Turn& turn, const Texture& texture, Rows<const void> rows) {
    const TextureShape& shape = texture.shape;
    const Layout& layout = layout_of(shape.texels);
    bind(turn, texture);
    glPixelStorei(GL_UNPACK_ALIGNMENT, 1);
    glPixelStorei(GL_UNPACK_ROW_LENGTH, static_cast<GLint>(rows.stride));
    std::unique_ptr<PixelBuffer>& buffer = slots_[*texture.index].uploads;
    if (!buffer) buffer = std::make_unique<PixelBuffer>(turn);
    const std::size_t size = layout.bytes * (rows.stride * (shape.height - 1) + shape.width);
    buffer->send({static_cast<const std::byte*>(rows.first), size}, [&] {
      glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, shape.width, shape.height, layout.channels, layout.type, nullptr);
    });
  }

  void draw() {
    view_->cull();
    view_->draw();
  }

  ReadBack request(const Turn& turn, const Texture& texture) {
    const auto idle = std::ranges::find_if(returns_, [&](const Return& used) {
      return used.handle.shape == texture.shape && used.handle.buffer.use_count() == 1;
    });
    const Return& taken =
        idle != returns_.end()
            ? *idle
            : returns_.emplace_back(Return{{texture.shape, std::make_shared<const int>(returns_.size())},
                                           std::make_unique<PixelBuffer>(turn)});
    const Layout& layout = layout_of(texture.shape.texels);
    bind(turn, texture);
    glPixelStorei(GL_PACK_ALIGNMENT, 1);
    taken.buffer->request(layout.bytes * texture.shape.width * texture.shape.height,
                          [&] { glGetTexImage(GL_TEXTURE_2D, 0, layout.channels, layout.type, nullptr); });
    return taken.handle;
  }

  void receive(const ReadBack& read_back, Rows<void> rows) {
    const std::size_t texel = layout_of(read_back.shape.texels).bytes, row = texel * read_back.shape.width;
    returns_[*read_back.buffer].buffer->receive([&](const std::byte* packed) {
      for (int y = 0; y < read_back.shape.height; ++y) {
        std::memcpy(static_cast<std::byte*>(rows.first) + y * rows.stride * texel, packed + y * row, row);
      }
    });
  }

  std::size_t bytes() const { return bytes_; }

 private:
  struct Slot {
    Texture handle;
    osg::ref_ptr<osg::Texture> texture;
    std::vector<float> table;
    std::unique_ptr<PixelBuffer> uploads;
  };
  struct Return {
    ReadBack handle;
    std::unique_ptr<PixelBuffer> buffer;
  };

  void bind(const Turn& turn, const Texture& texture) {
    osg::State& state = turn.state();
    const osg::Texture& object = *slots_[*texture.index].texture;
    state.setActiveTextureUnit(0);
    object.apply(state);
    state.haveAppliedTextureAttribute(0, &object);
  }

  osg::ref_ptr<osgUtil::SceneView> view_ = new osgUtil::SceneView;
  osg::ref_ptr<osg::Group> passes_ = new osg::Group;
  std::vector<Slot> slots_;
  std::vector<Return> returns_;
  std::size_t allocated_ = 0;
  std::size_t bytes_ = 0;
};

PassGraph::PassGraph(GlDevice& device) : device_(device), scene_(std::make_unique<Scene>(Turn(device))) {}

PassGraph::~PassGraph() {
  try {
    const Turn turn(device_);
    scene_.reset();
    // The state remembers addresses, which new objects may be given.
    turn.state().reset();
    osg::flushAllDeletedGLObjects(turn.state().getContextID());
  } catch (const Error&) {
    // The context is lost, and its objects with it.
    scene_.reset();
  }
}

Texture PassGraph::add_input(const TextureShape& shape) {
  const Turn turn(device_);
  return scene_->add_texture(shape, device_.context().max_texture_side());
}

Texture PassGraph::add_table(std::span<const float> parts) {
  const Turn turn(device_);
  const TextureShape shape{static_cast<int>(parts.size() / 2), 1, Texels::kFloat2};
  return scene_->add_texture(shape, device_.context().max_texture_side(), {parts.begin(), parts.end()});
}

PassGraph::Pass PassGraph::add_pass(std::string_view shader, const TextureShape& target,
                                    std::initializer_list<Uniform> uniforms) {
  const Turn turn(device_);
  Pass pass{.target = scene_->free_texture(target, device_.context().max_texture_side())};
  pass.index = scene_->add_camera(turn, turn.program(shader), pass.target);
  for (const Uniform& uniform : uniforms) scene_->set(pass.index, uniform);
  return pass;
}

Texture PassGraph::add_target(const TextureShape& shape) {
  const Turn turn(device_);
  return scene_->free_texture(shape, device_.context().max_texture_side());
}

void PassGraph::add_pass(const LayersPass& pass, const Texture& target, std::span<const Uniform> uniforms) {
  const Turn turn(device_);
  const int index =
      scene_->add_camera(turn, turn.generated_program(pass.shader), target, pass.first_layer, pass.layers);
  scene_->set_block(index, pass.constants);
  for (const Uniform& uniform : uniforms) scene_->set(index, uniform);
}

void PassGraph::set(int pass, std::initializer_list<Uniform> uniforms) {
  // It touches only this graph's own objects, and a turn on every frame would cost a context switch.
  for (const Uniform& uniform : uniforms) scene_->set(pass, uniform);
}

std::vector<ReadBack> PassGraph::start(std::span<const Upload> uploads, std::span<const Texture> outputs) {
  const Turn turn(device_);
  scene_->allocate(turn);
  for (const Upload& upload : uploads) scene_->upload(turn, upload.texture, upload.rows);
  scene_->draw();
  std::vector<ReadBack> read_backs;
  for (const Texture& output : outputs) read_backs.push_back(scene_->request(turn, output));
  glFlush();
  turn.check();
  return read_backs;
}

void PassGraph::finish(const ReadBack& read_back, Rows<void> rows) {
  const Turn turn(device_);
  scene_->receive(read_back, rows);
  turn.check();
}

std::size_t PassGraph::most_constant_bytes() const { return device_.context().max_uniform_block_bytes(); }

std::size_t PassGraph::bytes() const { return scene_->bytes(); }

}  // namespace whet::gpu
