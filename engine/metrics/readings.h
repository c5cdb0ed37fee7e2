// Three readings that say whether to turn the focus ring, add light or sharpen less.
// docs/contributors/metrics.md has the method.
#pragma once

#include <optional>
#include <vector>

#include "core/plane.h"
#include "metrics/edge_profile.h"
#include "metrics/noise.h"
#include "metrics/strong_edges.h"

namespace whet {

// A picture with no edges has an edge width and a halo of 0.
struct Readings {
  double edge_width = 0;  // the pixels that a typical strong edge takes to rise from 10% to 90%
  double noise = 0;       // its standard deviation, in 8-bit levels
  double halo = 0;        // how far a typical strong edge overshoots, as a percentage of its height

  bool operator==(const Readings&) const = default;
};

// Keep one between frames, and it keeps its scratch. For a region, pass a Plane::crop.
class ReadingsMeter {
 public:
  Readings measure(const Plane& luma);

 private:
  NoiseMeter noise_;
  EdgeFinder finder_;
  std::vector<std::optional<EdgeShape>> shapes_;
  std::vector<double> widths_;
  std::vector<double> halos_;
};

// The picture between the black bars of a letterbox or a pillarbox, whose edges are not the lens's.
Rect inside_bars(const Plane& luma);

}  // namespace whet
