// Masks that show where a picture is in focus, and where a chain overdid it. Each is an 8-bit plane of the picture's
// size, with 1 where it is marked and 0 elsewhere.
#pragma once

#include "core/plane.h"

namespace whet {

// The edges that rise within about four pixels, whatever their contrast, and stand clear of `noise` (in 8-bit levels).
Plane peaking_mask(const Plane& luma, double noise);

// Halos and amplified noise: the samples that left the range of levels around them, where that range grew too.
// The two planes have the same format.
Plane overshoot_mask(const Plane& before, const Plane& after);

}  // namespace whet
