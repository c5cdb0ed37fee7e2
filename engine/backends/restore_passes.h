// What is left of `restore` after its analysis, as passes: the network, definition and the render.
#pragma once

#include <array>
#include <optional>
#include <vector>

#include "gpu/gl/shader_chain.h"
#include "restore/analysis.h"

namespace whet {

class RestorePasses final : public gpu::ColourPasses {
 public:
  // Call it for each frame. `analysis` must live until that frame has been started.
  void take(const restore::Analysis& analysis) { analysis_ = &analysis; }

  bool still_fit() const override;
  void add_to(gpu::PassGraph& graph, std::vector<gpu::Texture>& planes) override;
  void feed(gpu::PassGraph& graph, std::vector<gpu::Upload>& uploads) override;

 private:
  using Planes = std::array<gpu::Texture, 3>;
  struct DefinitionPasses {
    int pushes = 0;
    int sum = 0;
  };

  gpu::Texture add_network(gpu::PassGraph& graph);
  Planes add_restored(gpu::PassGraph& graph);
  gpu::Texture add_definition(gpu::PassGraph& graph, const gpu::Texture& luma);
  void add_render(gpu::PassGraph& graph, const Planes& after, std::vector<gpu::Texture>& planes);
  // One of the network's coarse inputs, with a row for each pair of channels of each of its rows.
  gpu::Upload coarse_input(restore::Input input, const gpu::Texture& texture, restore::Grid<std::int32_t>& lines) const;

  const restore::Analysis* analysis_ = nullptr;
  const restore::Model* model_ = nullptr;  // that the passes were written for
  Planes frame_, mean_;
  gpu::Texture variance_, steering_;
  restore::Grid<std::int32_t> variance_lines_, steering_lines_;
  std::optional<DefinitionPasses> definition_;
  std::vector<int> renders_;
};

}  // namespace whet
