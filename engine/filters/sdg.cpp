// Standard-deviation gain: unsharp masking that follows the local contrast.
#include "filters/spatial_filter.h"
#include "filters/specs.h"

namespace whet {

FilterSpec sdg_spec() {
  return {.name = "sdg",
          .label = "Deviation gain",
          .help = "Sharpens textured areas strongly and leaves flat ones alone.",
          .parameters = spatial_parameters(3),
          .gentle_start = "gain=0.15",
          .make = [] { return make_spatial_filter(DetailWeight::kDeviation); },
          .make_gl = spatial_shaders<DetailWeight::kDeviation>};
}

}  // namespace whet
