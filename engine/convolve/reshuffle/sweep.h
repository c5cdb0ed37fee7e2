// The vector code that runs a reshuffling plan over one tile of a picture.
#pragma once

#include <cstdint>
#include <span>

#include "convolve/reshuffle/plan.h"
#include "core/aligned.h"
#include "core/plane.h"

namespace whet {

// One thread's scratch. A plan uses one of the two.
struct WorkSheets {
  AlignedVector<std::uint16_t> narrow;
  AlignedVector<float> wide;
};

// `recent` runs from the newest frame back.
// A tile's x is a multiple of kVectorBytes, and so is its width unless it ends with the picture.
void sweep_single_output(const ReshufflePlan& plan, std::span<const Plane> recent, const Rect& tile, WorkSheets& work,
                         Plane& out);
// The plan is of floats, and for each slice turned by half a circle.
void sweep_single_input(const ReshufflePlan& plan, std::span<const Plane> recent, const Rect& tile, WorkSheets& work,
                        Plane& out);

}  // namespace whet
