#include "backends/accelerators.h"

#include <algorithm>
#include <cstdlib>

#include "core/error.h"
#include "filters/chain_runner.h"
#include "filters/registry.h"
#include "gpu/cuda/cuda_band_filter.h"
#include "gpu/gl/shader_chain.h"

namespace whet {
namespace {

// Texture at mid-grey, so that little is clamped. The prime width takes the FFT's longer way.
Plane trial_frame(int depth) {
  Plane frame({.width = 67, .height = 48, .depth = depth});
  const int scale = frame.format().scale();
  for (int y = 0; y < frame.height(); ++y) {
    for (int x = 0; x < frame.width(); ++x)
      frame.set(x, y, 112 * scale + (7 * x * x + 13 * x * y + 29 * y) % (31 * scale));
  }
  return frame;
}

int largest_difference(const Plane& a, const Plane& b) {
  int largest = 0;
  for (int y = 0; y < a.height(); ++y) {
    for (int x = 0; x < a.width(); ++x) largest = std::max(largest, std::abs(a.at(x, y) - b.at(x, y)));
  }
  return largest;
}

Accelerator::Batch shader_batch(gpu::GlDevice& device) {
  return [shaders = std::make_shared<gpu::ShaderChain>(device), settings = std::vector<gpu::ShaderStage>()](
             std::span<const Stage* const> stages, const Plane& luma) mutable {
    settings.clear();
    for (const Stage* stage : stages) settings.push_back(stage->filter->make_gl(stage->settings));
    return shaders->run(settings, luma);
  };
}

Accelerator::Batch cuda_batch(const gpu::cuda::Module& module) {
  return [filter = std::make_shared<gpu::CudaBandFilter>(module)](std::span<const Stage* const> stages, Plane luma) {
    for (const Stage* stage : stages) luma = filter->run(stage->filter->make_cuda(stage->settings), luma);
    return luma;
  };
}

}  // namespace

Accelerator gl_accelerator(gpu::GlDevice& device) {
  return {.backend = Backend::kGl,
          .takes = [](const FilterSpec& filter) { return filter.make_gl != nullptr; },
          .make_batch = [&device] { return shader_batch(device); }};
}

Accelerator cuda_accelerator(const gpu::cuda::Module& module) {
  return {.backend = Backend::kCuda,
          .takes = [](const FilterSpec& filter) { return filter.make_cuda != nullptr; },
          .make_batch = [&module] { return cuda_batch(module); }};
}

void compare_with_cpu(const Accelerator& accelerator) {
  const Accelerator::Batch batch = accelerator.make_batch();
  for (const FilterSpec& spec : all_filters()) {
    if (!accelerator.takes(spec)) continue;
    const Stage stage(spec);
    ChainRunner cpu(Chain{stage});
    for (const int depth : {8, 10}) {
      const Plane in = trial_frame(depth);
      // Each may be one code value from the exact result, on opposite sides.
      if (const int difference = largest_difference(batch(std::array{&stage}, in), cpu.run(in)); difference > 2) {
        throw Error("the GPU failed the start-up comparison: {} at {} bits is off by {}", spec.name, depth, difference);
      }
    }
  }
}

}  // namespace whet
