// The size that `scale` and `upscale` give, and the parameters that ask for it.
#pragma once

#include <vector>

#include "filters/filter.h"

namespace whet {

// `width`, `height`, `factor` and `fit`. The filter says which factors and which ways to fit it allows.
std::vector<Parameter> size_parameters(double least_factor, double most_factor, std::vector<std::string_view> fits);
// Throws UsageError.
void check_size_settings(const Settings& settings);
bool asks_for_a_size(const Settings& settings);

FrameFormat scaled_format(const Settings& settings, const FrameFormat& in);

}  // namespace whet
