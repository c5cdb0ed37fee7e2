// A stage's settings in the CUDA module's terms. Plain data, so a filter can name them without linking CUDA.
#pragma once

#include "convolve/band/band.h"

namespace whet::gpu {

struct CudaStage {
  Band band;
};

}  // namespace whet::gpu
