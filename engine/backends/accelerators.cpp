#include "backends/accelerators.h"

#include <algorithm>
#include <cstdlib>

#include "backends/light_passes.h"
#include "backends/restore_passes.h"
#include "core/error.h"
#include "filters/chain_runner.h"
#include "filters/registry.h"
#include "gpu/cuda/cuda_band_filter.h"
#include "gpu/cuda/cuda_stage.h"
#include "gpu/gl/shader_chain.h"

namespace whet {
namespace {

// Texture at mid-grey, so that little is clamped. The prime width takes the FFT's longer way.
Frame trial_frame(int depth) {
  Frame frame{.channels = Channels::kYuv, .chroma_shift_x = 1, .chroma_shift_y = 1};
  for (int i = 0; i < frame.plane_count(); ++i) {
    Plane& plane = frame.planes.at(i) = Plane(frame.plane_format(i, {.width = 67, .height = 48, .depth = depth}));
    const int scale = plane.format().scale();
    for (int y = 0; y < plane.height(); ++y) {
      for (int x = 0; x < plane.width(); ++x)
        plane.set(x, y, 112 * scale + (7 * x * x + 13 * x * y + 29 * (y + i)) % (31 * scale));
    }
  }
  return frame;
}

int largest_difference(const Frame& first, const Frame& second) {
  int largest = 0;
  for (int i = 0; i < first.plane_count(); ++i) {
    const Plane &a = first.planes.at(i), &b = second.planes.at(i);
    for (int y = 0; y < a.height(); ++y) {
      for (int x = 0; x < a.width(); ++x) largest = std::max(largest, std::abs(a.at(x, y) - b.at(x, y)));
    }
  }
  return largest;
}

// Between them, they run every shader that video needs.
std::vector<Stage> trial_stages() {
  std::vector<Stage> stages = parse_chain("restore=effort=fast:definition=1,light=exposure=1:shadows=1:warmth=0.2");
  for (const FilterSpec& spec : all_filters()) stages.emplace_back(spec);
  return stages;
}

// The passes of every filter that hands over, chosen by the type of its findings.
class HandedOverPasses {
 public:
  gpu::ColourPasses& take(const std::any& findings, const Frame& frame) {
    if (const auto* plan = std::any_cast<const light::Relighting*>(&findings)) {
      lighting_.take(**plan, frame);
      return lighting_;
    }
    restoring_.take(*std::any_cast<const restore::Analysis*>(findings));
    return restoring_;
  }

 private:
  RestorePasses restoring_;
  LightPasses lighting_;
};

Accelerator::Batch shader_batch(gpu::GlDevice& device) {
  return [shaders = std::make_shared<gpu::ShaderChain>(device), handed_over = std::make_shared<HandedOverPasses>(),
          settings = std::vector<gpu::ShaderStage>()](std::span<const Stage* const> stages, const Frame& frame,
                                                      const std::any& findings) mutable {
    gpu::ColourPasses* first = findings.has_value() ? &handed_over->take(findings, frame) : nullptr;
    settings.clear();
    for (const Stage* stage : stages.subspan(first != nullptr ? 1 : 0)) {
      settings.push_back(stage->filter->make_gl(stage->settings));
    }
    return shaders->start(settings, frame, first);
  };
}

Accelerator::Batch cuda_batch(const gpu::cuda::Module& module) {
  return [filter = std::make_shared<gpu::CudaBandFilter>(module)](std::span<const Stage* const> stages, Frame frame,
                                                                  const std::any& /*findings*/) {
    Plane& luma = frame.planes[0];
    for (const Stage* stage : stages) luma = filter->run(stage->filter->make_cuda(stage->settings).band, luma);
    return PendingFrame(std::move(frame));
  };
}

}  // namespace

Accelerator gl_accelerator(gpu::GlDevice& device) {
  return {.backend = Backend::kGl, .takes = has_shaders, .make_batch = [&device] { return shader_batch(device); }};
}

Accelerator cuda_accelerator(const gpu::cuda::Module& module) {
  return {.backend = Backend::kCuda,
          .takes = [](const FilterSpec& filter) { return filter.make_cuda != nullptr; },
          .make_batch = [&module] { return cuda_batch(module); }};
}

void compare_with_cpu(const Accelerator& accelerator) {
  for (const Stage& stage : trial_stages()) {
    if (!accelerator.takes(*stage.filter)) continue;
    ChainRunner cpu(Chain{stage}), tried(Chain{stage}, {.accelerators = {accelerator}});
    for (const int depth : {8, 10}) {
      const Frame in = trial_frame(depth);
      // Each may be one code value from the exact result, on opposite sides.
      if (const int difference = largest_difference(tried.run(in), cpu.run(in)); difference > 2) {
        throw Error("the GPU failed the start-up comparison: {} at {} bits is off by {}", stage.filter->name, depth,
                    difference);
      }
    }
  }
}

}  // namespace whet
