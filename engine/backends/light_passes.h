// What is left of `light` after its metering, as one pass for each plane.
#pragma once

#include <array>
#include <vector>

#include "gpu/gl/shader_chain.h"
#include "light/relighting.h"

namespace whet {

class LightPasses final : public gpu::ColourPasses {
 public:
  // Call it for each frame. Both must live until that frame has been started.
  void take(const light::Relighting& plan, const Frame& frame) {
    plan_ = &plan;
    frame_ = &frame;
  }

  bool still_fit() const override { return true; }
  int result_depth(const Frame& /*in*/) const override { return plan_->depth; }
  void add_to(gpu::PassGraph& graph, std::vector<gpu::Texture>& planes) override;
  void feed(gpu::PassGraph& graph, std::vector<gpu::Upload>& uploads) override;

 private:
  const light::Relighting* plan_ = nullptr;
  const Frame* frame_ = nullptr;
  std::array<std::array<float, 4>, 7> numbers_{};  // in the order that shaders/light.frag reads
  gpu::Texture numbers_texture_, shade_texture_;
  std::vector<int> passes_;
};

}  // namespace whet
