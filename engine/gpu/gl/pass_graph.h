// A sequence of fragment shaders, each drawn into a texture by its own OpenSceneGraph camera.
#pragma once

#include <cstdint>
#include <initializer_list>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "gpu/gl/device.h"

namespace whet::gpu {

enum class Texels : std::uint8_t { kUnorm8, kUnorm16, kFloat, kFloat2, kFloat4, kShort, kShort2, kShort4 };

struct TextureShape {
  int width = 0;
  int height = 0;
  Texels texels = Texels::kFloat4;
  int layers = 0;  // of an array of textures; 0 for a plain one

  bool operator==(const TextureShape&) const = default;
};

// Once every copy is gone, later passes may draw over it. So a long chain takes no more memory than a short one.
struct Texture {
  TextureShape shape;
  std::shared_ptr<const int> index;
};

// A pass whose shader was written by code. It draws several layers of an array at once, as `result[]`.
struct LayersPass {
  static constexpr int kMostLayers = 8;  // what OpenGL 3.0 promises

  std::string shader;
  std::vector<float> constants;  // its one uniform block
  int first_layer = 0;
  int layers = 0;
};

// Rows of texels in the caller's memory, for a whole texture. The stride is in texels.
template <typename Memory>
struct Rows {
  Memory* first = nullptr;
  std::ptrdiff_t stride = 0;
};

struct Upload {
  Texture texture;
  Rows<const void> rows;
};

// A texture's texels on their way back. Once every copy is gone, a later frame may use its buffer.
struct ReadBack {
  TextureShape shape;
  std::shared_ptr<const int> buffer;
};

// One thread at a time uses a graph. It takes its own turns on the device.
class PassGraph {
 public:
  struct Uniform {
    const char* name;
    std::variant<int, float, Texture> value;
  };

  struct Pass {
    int index = 0;
    Texture target;
  };

  explicit PassGraph(GlDevice& device);
  PassGraph(const PassGraph&) = delete;
  PassGraph& operator=(const PassGraph&) = delete;
  ~PassGraph();

  // These throw Error past the device's limits, before any texture takes memory.
  Texture add_input(const TextureShape& shape);
  // One row of constant complex numbers.
  Texture add_table(std::span<const float> parts);
  // Runs shaders/SHADER.frag after all earlier passes.
  Pass add_pass(std::string_view shader, const TextureShape& target, std::initializer_list<Uniform> uniforms);
  // A texture that no later pass will read, or else a new one.
  Texture add_target(const TextureShape& shape);
  void add_pass(const LayersPass& pass, const Texture& target, std::span<const Uniform> uniforms);

  // Gives a pass more numbers, or changes them.
  void set(int pass, std::initializer_list<Uniform> uniforms);
  // Queues the uploads, all the passes and the read-backs, and waits for none of them. Throws Error.
  std::vector<ReadBack> start(std::span<const Upload> uploads, std::span<const Texture> outputs);
  // Waits for one. Later frames may have been started since. Throws Error.
  void finish(const ReadBack& read_back, Rows<void> rows);

  // Of a LayersPass's constants. OpenGL promises only 16 KiB.
  std::size_t most_constant_bytes() const;
  // What the textures take.
  std::size_t bytes() const;

 private:
  class Scene;

  GlDevice& device_;
  std::unique_ptr<Scene> scene_;
};

}  // namespace whet::gpu
