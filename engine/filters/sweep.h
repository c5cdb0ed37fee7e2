// One chain for each value of a parameter, or for each combination of several: gain=0.5,1,2
#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "filters/preset.h"

namespace whet {

// Each runs on every frame, with a memory of its own.
inline constexpr std::size_t kMostSweptChains = 64;

struct Variation {
  std::string filter;     // empty for the only one that has the parameter
  std::string parameter;  // or "strength"
  std::vector<std::string> values;
};

// Both throw UsageError.
// Like gain=0.5,1,2 or um.radius=1,4.
Variation parse_variation(std::string_view text);

// The first variation changes slowest. A chain that lacks a parameter is not repeated for its values, but some chain
// must have it. One that is named by its spelling is named by its new one; a preset, by its name and the values.
std::vector<Preset> sweep(std::span<const Preset> chains, std::span<const Variation> variations);

}  // namespace whet
