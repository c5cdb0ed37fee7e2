// A size that people ask for by name, and the change to a chain that gives it, whatever the input's size.
#pragma once

#include <optional>
#include <string_view>
#include <utility>

#include "filters/chain.h"

namespace whet {

// A factor, or else a box that the picture just fits, upright for an upright picture.
struct TargetSize {
  std::optional<double> factor;
  int width = 0;
  int height = 0;

  bool operator==(const TargetSize&) const = default;
};

// These throw UsageError.
// Like 1280x720.
std::pair<int, int> parse_size(std::string_view text);
// That, or like 720p or 4k.
TargetSize parse_box(std::string_view text);
// That, or like 2x.
TargetSize parse_target_size(std::string_view text);

// Reduces the result to fit a box, and never enlarges it.
Chain with_fit(Chain chain, const TargetSize& box);

// `upscale` takes the place of the chain's `restore` or `upscale`, and keeps its settings, but comes after any crop or
// scale. A picture that fills the box already keeps its size.
Chain with_upscale(Chain chain, const TargetSize& size);
// One chain after another. When `upscaling` to a size, an `upscale` among the filters replaces the preset's `restore`.
Chain followed_by(Chain preset, Chain filters, bool upscaling);
// `restore` takes the place of `upscale`.
Chain without_upscale(Chain chain);

}  // namespace whet
