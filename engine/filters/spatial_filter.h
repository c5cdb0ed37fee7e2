// What um, sdg and sobel have in common: their parameters, and their makers for the CPU and for shaders.
#pragma once

#include <memory>
#include <vector>

#include "convolve/spatial/sharpener.h"
#include "filters/filter.h"
#include "gpu/gl/shader_stage.h"

namespace whet {

std::vector<Parameter> spatial_parameters(int default_radius);
SpatialSettings spatial_settings(DetailWeight weight, const Settings& settings);
std::unique_ptr<Filter> make_spatial_filter(DetailWeight weight);

template <DetailWeight kWeight>
gpu::ShaderStage spatial_shaders(const Settings& settings) {
  return spatial_settings(kWeight, settings);
}

}  // namespace whet
