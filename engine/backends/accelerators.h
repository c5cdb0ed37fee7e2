// The GPUs as a runner sees them, and the test of one that nobody has vouched for.
#pragma once

#include "filters/backend.h"

namespace whet {

namespace gpu {
class GlDevice;
namespace cuda {
struct Module;
}
}  // namespace gpu

Accelerator gl_accelerator(gpu::GlDevice& device);
Accelerator cuda_accelerator(const gpu::cuda::Module& module);

// The start-up comparison: runs each filter that it takes on small frames, there and on the CPU.
// Throws Error if they differ.
void compare_with_cpu(const Accelerator& accelerator);

}  // namespace whet
