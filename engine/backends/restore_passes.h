// What is left of `restore` after its analysis, as passes: the network, definition and the render.
#pragma once

#include <array>
#include <optional>
#include <vector>

#include "gpu/gl/shader_chain.h"
#include "restore/analysis.h"
#include "restore/network_inputs.h"

namespace whet {

class RestorePasses final : public gpu::ColourPasses {
 public:
  // Call it for each frame. `analysis` must live until that frame has been started.
  void take(const restore::Analysis& analysis) { analysis_ = &analysis; }

  bool still_fit() const override;
  int result_depth(const Frame& /*in*/) const override { return analysis_->depth; }
  void add_to(gpu::PassGraph& graph, std::vector<gpu::Texture>& planes) override;
  void feed(gpu::PassGraph& graph, std::vector<gpu::Upload>& uploads) override;

 private:
  using Planes = std::array<gpu::Texture, 3>;
  // One of the network's inputs below the first level, with a row for each pair of channels of each of its rows.
  struct CoarseInput {
    restore::Input input = {};
    gpu::Texture texture;
    PaddedGrid<std::int32_t> lines;
  };

  // The textures of the blend's first and last outputs, which may be one.
  std::array<gpu::Texture, 2> add_network(gpu::PassGraph& graph);
  Planes add_restored(gpu::PassGraph& graph);
  gpu::Texture add_definition(gpu::PassGraph& graph, const gpu::Texture& luma);
  void add_render(gpu::PassGraph& graph, const Planes& after, std::vector<gpu::Texture>& planes);
  gpu::Upload upload_of(CoarseInput& coarse) const;

  const restore::Analysis* analysis_ = nullptr;
  // What the passes were written for.
  const restore::Model* model_ = nullptr;
  std::vector<int> outputs_;
  Planes frame_, mean_;
  std::array<CoarseInput, 3> coarse_{{{restore::Input::kVariance, {}, {}},
                                      {restore::Input::kMotion, {}, {}},
                                      {restore::Input::kConditioning, {}, {}}}};
  std::optional<int> definition_;
  std::vector<int> blends_, renders_;
};

}  // namespace whet
