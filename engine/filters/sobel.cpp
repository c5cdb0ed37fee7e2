// Sobel gain: unsharp masking that follows the strength of edges.
#include "filters/spatial_filter.h"
#include "filters/specs.h"

namespace whet {

FilterSpec sobel_spec() {
  return {.name = "sobel",
          .label = "Sobel gain",
          .help = "Sharpens most where edges are strongest. Suits text and outlines.",
          .parameters = spatial_parameters(1),
          .gentle_start = "gain=0.15",
          .make = [] { return make_spatial_filter(DetailWeight::kSobel); },
          .make_gl = spatial_shaders<DetailWeight::kSobel>};
}

}  // namespace whet
