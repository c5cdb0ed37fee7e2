// Runs consecutive stages as shaders, with one upload and one read-back.
#pragma once

#include <memory>
#include <span>
#include <vector>

#include "gpu/gl/shader_stage.h"
#include "gpu/gl/stage_passes.h"

namespace whet::gpu {

class ShaderChain {
 public:
  explicit ShaderChain(GlDevice& device) : device_(&device) {}

  // Builds a graph when the filters or the format change; other settings are only uniforms. Throws Error with the
  // bare cause, and stays usable.
  Plane run(std::span<const ShaderStage> stages, const Plane& in);

  int graphs_built() const { return graphs_built_; }
  std::size_t texture_bytes() const { return graph_ ? graph_->bytes() : 0; }

 private:
  void build(std::span<const ShaderStage> stages, const PlaneFormat& format);

  GlDevice* device_;
  std::unique_ptr<PassGraph> graph_;
  std::vector<ShaderStage> built_for_;
  PlaneFormat format_;
  std::vector<StagePasses> passes_;
  Texture input_;
  Texture output_;
  int graphs_built_ = 0;
};

}  // namespace whet::gpu
