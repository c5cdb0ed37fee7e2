// What a chain makes of frames, without running it.
#pragma once

#include "core/frame_format.h"
#include "filters/chain.h"

namespace whet {

// Throws Error.
inline FrameFormat format_after(const Chain& chain, FrameFormat input) {
  for (const Stage& stage : chain) {
    if (stage.bypassed || stage.filter->output_format == nullptr) continue;
    input = stage.filter->output_format(stage.settings, input);
  }
  return input;
}

}  // namespace whet
