// Conventional correlation, one multiplication for each tap, and as well vectorised as Whet's own code.
#pragma once

#include <span>

#include "convolve/reshuffle/kernel.h"
#include "core/plane.h"

namespace whet::bench {

// For 8-bit planes, and kernels of 7 to 247 rows. Edges are replicated. `recent` runs from the newest frame back.
void correlate_directly(const Kernel& kernel, std::span<const Plane> recent, Plane& out);

}  // namespace whet::bench
