#include "media/output/over_white.h"

#include <cmath>
#include <utility>

#include "core/parallel.h"
#include "media/output/pixel_formats.h"

namespace whet {
namespace {

int white_code(const Frame& frame, int index) {
  const PlaneFormat& format = frame.planes[0].format();
  if (index > 0 && frame.channels == Channels::kYuv) return 128 * format.scale();
  // In HDR, paper is at reference white: 58% of PQ's signal, and 75% of HLG's (ITU-R BT.2408).
  const double signal = !frame.colour.is_hdr() ? 1 : frame.colour.transfer == 16 ? 0.58 : 0.75;
  return static_cast<int>(frame.full_range() ? signal * format.max_value() : (16 + 219 * signal) * format.scale());
}

// Each sample of `plane` covers 1 << shift samples of alpha along each axis.
template <typename Sample>
Plane blended(const Plane& plane, const Plane& alpha, int shift_x, int shift_y, int white) {
  Plane result(plane.format());
  const auto opaque = static_cast<float>(alpha.format().max_value());
  parallel_rows(plane.height(), [&](int top, int bottom) {
    for (int y = top; y < bottom; ++y) {
      const auto* upper = alpha.row<Sample>(y << shift_y);
      const auto* lower = alpha.row<Sample>(std::min((y + 1) << shift_y, alpha.height()) - 1);
      const auto* from = plane.row<Sample>(y);
      auto* to = result.row<Sample>(y);
      for (int x = 0; x < plane.width(); ++x) {
        const int left = x << shift_x;
        const int right = std::min((x + 1) << shift_x, alpha.width()) - 1;
        const float cover = static_cast<float>(upper[left] + upper[right] + lower[left] + lower[right]) / (4 * opaque);
        to[x] = static_cast<Sample>(std::lrint(white + (from[x] - white) * std::min(cover, 1.0F)));
      }
    }
  });
  return result;
}

}  // namespace

Frame over_white(Frame frame) {
  const Plane alpha = std::exchange(frame.alpha, {});
  if (!is_see_through(alpha)) return frame;
  for (int index = 0; index < frame.plane_count(); ++index) {
    frame.planes[index] = with_sample_type(frame.depth(), [&]<typename Sample>(Sample) {
      return blended<Sample>(frame.planes[index], alpha, index > 0 ? frame.chroma_shift_x : 0,
                             index > 0 ? frame.chroma_shift_y : 0, white_code(frame, index));
    });
  }
  return frame;
}

}  // namespace whet
