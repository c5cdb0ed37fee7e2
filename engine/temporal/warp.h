// Moves the blocks of an earlier picture to where they are now, and gives them the present light.
#pragma once

#include <optional>

#include "temporal/motion.h"
#include "temporal/picture.h"
#include "temporal/scene_change.h"

namespace whet::temporal {

// Fills one row of blocks of `warped`. Each of `matches` is first refined against `frame`. A repeated block is copied.
// `before` has the matches of the frame before.
void warp_blocks(const Picture& earlier, const Picture& frame, const std::optional<LightChange>& light, int block_row,
                 const PaddedGrid<BlockMatch>& before, BlockMatch* matches, Picture& warped);

}  // namespace whet::temporal
