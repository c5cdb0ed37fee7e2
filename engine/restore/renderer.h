// Adds what was changed in the working picture to the frame itself, in the frame's own format and precision.
#pragma once

#include <cstdint>

#include "core/frame.h"
#include "restore/restored_rows.h"
#include "temporal/picture.h"

namespace whet::restore {

struct Restoration {
  const Frame& frame;
  const temporal::Picture& before;
  const RestoredRows& after;
  double share = 1;    // of the change, from 0 to 1
  int fine_noise = 0;  // what chroma too fine for the working picture may lose
};

// Writes row `y` of luma, and the rows of chroma that start there. `luma` stands in for that row of `after`.
// `out` may be deeper than the frame.
void render_row(const Restoration& restoration, const std::int16_t* luma, int y, temporal::Samples& scratch,
                Frame& out);

}  // namespace whet::restore
