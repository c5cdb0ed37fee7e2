#include "filters/luma_adapter.h"

#include "core/luma.h"

namespace whet {

LumaAdapter::LumaAdapter(const Frame& frame, TransparencyFiller& filler)
    : frame_(frame),
      filler_(filler),
      grey_{.planes = {luma_of(frame)},
            .alpha = has_transparent_pixels(frame) ? frame.alpha : Plane(),
            .colour = frame.colour,
            .pixel_aspect = frame.pixel_aspect,
            .timestamp = frame.timestamp,
            .duration = frame.duration,
            .time_base = frame.time_base} {
  grey_.colour.range = frame.full_range() ? Range::kFull : Range::kLimited;
}

Frame LumaAdapter::input() const { return grey_.alpha.empty() ? grey_ : filler_.fill(grey_); }

Plane LumaAdapter::luma_from(const Frame& filtered) const {
  return grey_.alpha.empty() ? filtered.planes[0] : filler_.unfill(filtered, grey_).planes[0];
}

Frame LumaAdapter::frame_from(const Frame& filtered) const {
  return with_luma(frame_, grey_.planes[0], luma_from(filtered));
}

}  // namespace whet
