#include "draw/display/display_converter.h"

#include "core/chroma_siting.h"
#include "core/parallel.h"

namespace whet {
namespace {

AxisSampling subsampled(const AxisSampling& luma, int shift, double siting) {
  if (shift == 0) return luma;
  const int factor = 1 << shift;
  const double first_centre = 0.5 + siting * (factor - 1);
  return {.origin = (luma.origin - first_centre) / factor + 0.5, .step = luma.step / factor, .smooth = true};
}

}  // namespace

void DisplayConverter::draw(const Frame& frame, const Projection& projection, ScreenImage& image,
                            const Highlight& highlight) {
  const Rect& target = projection.target;
  if (target.width <= 0 || target.height <= 0) return;
  plan_.target = target;
  plan_.colour = colour_transform_for(frame);
  for (int index = 0; index < frame.plane_count(); ++index) plan_.layers[index].plane = frame.planes[index];
  plan_.layers[kAlphaLayer].plane = frame.alpha;
  plan_.layers[kHighlightLayer].plane = highlight.mask;
  plan_.highlight_colour = highlight.colour;

  const Siting siting = siting_of(frame.colour);
  for (int index = 0; index < kLayerCount; ++index) {
    DisplayLayer& layer = plan_.layers[index];
    if (layer.plane.empty()) continue;
    const bool chroma = index == 1 || index == 2;
    layer.across.plan(subsampled(projection.across, chroma ? frame.chroma_shift_x : 0, siting.across), target.width,
                      layer.plane.width());
    layer.down.plan(subsampled(projection.down, chroma ? frame.chroma_shift_y : 0, siting.down), target.height,
                    layer.plane.height());
  }

  const int bands = round_up(target.height, kDisplayTile) / kDisplayTile;
  const int workers = threads_ == Threads::kAll ? std::min(bands, thread_count()) : 1;
  if (std::ssize(scratch_) < workers) scratch_.resize(workers);
  share_out(bands, workers,
            [&](int band, int worker) { draw_band(plan_, band * kDisplayTile, scratch_[worker], image); });
  for (DisplayLayer& layer : plan_.layers) layer.plane = {};
}

}  // namespace whet
