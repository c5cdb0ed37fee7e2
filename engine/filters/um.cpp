// Unsharp masking: the same gain everywhere.
#include "filters/spatial_filter.h"
#include "filters/specs.h"

namespace whet {

FilterSpec um_spec() {
  return {.name = "um",
          .label = "Unsharp mask",
          .help = "Adds back each pixel's difference from its local mean. The fastest and most predictable.",
          .parameters = spatial_parameters(2),
          .gentle_start = "gain=0.5",
          .make = [] { return make_spatial_filter(DetailWeight::kUniform); },
          .make_gl = spatial_shaders<DetailWeight::kUniform>};
}

}  // namespace whet
