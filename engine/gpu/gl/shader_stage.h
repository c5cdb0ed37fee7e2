// A stage's settings in the shaders' terms. Plain data, so a filter can name them without linking OpenGL.
#pragma once

#include <variant>

#include "convolve/band/band.h"
#include "convolve/spatial/sharpener.h"

namespace whet::gpu {

struct ShaderStage : std::variant<SpatialSettings, Band> {
  using variant::variant;
};

}  // namespace whet::gpu
