// The description of each filter, defined in the file of its name. Use them through registry.h.
#pragma once

#include "filters/filter.h"

namespace whet {

FilterSpec restore_spec();
FilterSpec upscale_spec();
FilterSpec light_spec();
FilterSpec um_spec();
FilterSpec sdg_spec();
FilterSpec sobel_spec();
FilterSpec mfb_spec();
FilterSpec reshuffle_spec();
FilterSpec gck_spec();
FilterSpec pyramid_spec();
FilterSpec crop_spec();
FilterSpec scale_spec();

}  // namespace whet
