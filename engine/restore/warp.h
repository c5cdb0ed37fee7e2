// Moves the blocks of an earlier picture to where they are now.
#pragma once

#include "restore/motion.h"
#include "restore/picture.h"

namespace whet::restore {

// Fills one row of blocks of `warped`. `motions` has a vector for each, which is first refined against `frame`.
void warp_blocks(const Picture& earlier, const Picture& frame, int block_row, Motion* motions, Picture& warped);

}  // namespace whet::restore
