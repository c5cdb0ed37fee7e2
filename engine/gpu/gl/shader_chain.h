// Runs consecutive stages as shaders, with one upload and one read-back.
#pragma once

#include <memory>
#include <span>
#include <vector>

#include "core/frame_format.h"
#include "core/pending_frame.h"
#include "gpu/gl/shader_stage.h"
#include "gpu/gl/stage_passes.h"

namespace whet::gpu {

// The passes of a stage that changes every plane, and needs uploads of its own. It can only be a chain's first.
class ColourPasses {
 public:
  ColourPasses() = default;
  ColourPasses(const ColourPasses&) = delete;
  ColourPasses& operator=(const ColourPasses&) = delete;
  virtual ~ColourPasses() = default;

  // Whether the passes that it added last will do for the present frame.
  virtual bool still_fit() const = 0;
  // Of the stage's result, which may have more bits or fewer than `in`.
  virtual int result_depth(const Frame& in) const { return in.depth(); }
  // Replaces each of `planes` with the stage's result.
  virtual void add_to(PassGraph& graph, std::vector<Texture>& planes) = 0;
  // Sets the uniforms for the present frame, and adds to its uploads.
  virtual void feed(PassGraph& graph, std::vector<Upload>& uploads) = 0;
};

class ShaderChain {
 public:
  explicit ShaderChain(GlDevice& device) : device_(&device) {}

  // Runs `first`, if given, and then `stages` on the first plane. Builds a graph when the filters or the format change;
  // other settings are only uniforms. The result may be collected after later frames have started, and may outlive the
  // chain. Both steps throw Error with the bare cause, and the chain stays usable.
  PendingFrame start(std::span<const ShaderStage> stages, const Frame& in, ColourPasses* first = nullptr);
  // A grey picture.
  Plane run(std::span<const ShaderStage> stages, const Plane& in) {
    return start(stages, {.planes = {in}}).get().planes[0];
  }

  int graphs_built() const { return graphs_built_; }
  std::size_t texture_bytes() const { return graph_ ? graph_->bytes() : 0; }

 private:
  void build(std::span<const ShaderStage> stages, const Frame& in, ColourPasses* first);
  PendingFrame send(const Frame& in, ColourPasses* first);

  GlDevice* device_;
  std::shared_ptr<PassGraph> graph_;
  std::vector<ShaderStage> built_for_;
  const ColourPasses* built_after_ = nullptr;
  FrameFormat format_;
  int result_depth_ = 0;
  std::vector<StagePasses> passes_;
  std::vector<Texture> inputs_;
  std::vector<Texture> outputs_;
  int graphs_built_ = 0;
};

}  // namespace whet::gpu
