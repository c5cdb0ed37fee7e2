// Finds and loads the CUDA module. The programs do not link it, so they start without CUDA's libraries.
#pragma once

#include <string_view>

#include "gpu/cuda/module.h"

namespace whet::gpu::cuda {

// Looks beside the program, as in the build folder, and then in the installed place. The module stays loaded.
// Throws Error with the bare cause.
const Module& load_module(std::string_view program = "/proc/self/exe");

}  // namespace whet::gpu::cuda
