#include "pipeline/view.h"

#include <algorithm>
#include <cmath>

#include "core/aligned.h"
#include "core/luma.h"
#include "core/parallel.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "pipeline/view.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace whet::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

template <typename Sample>
void subtract(const Plane& before, const Plane& after, Plane& out, int top, int bottom) {
  const hn::ScalableTag<hwy::MakeSigned<hwy::MakeWide<Sample>>> d;
  const hn::Rebind<Sample, decltype(d)> narrow;
  const auto grey = hn::Set(d, 128 * out.format().scale());
  const auto white = hn::Set(d, out.format().max_value());
  for (int y = top; y < bottom; ++y) {
    for (int x = 0; x < out.width(); x += static_cast<int>(hn::Lanes(d))) {
      const auto change = hn::PromoteTo(d, hn::LoadU(narrow, after.row<Sample>(y) + x)) -
                          hn::PromoteTo(d, hn::LoadU(narrow, before.row<Sample>(y) + x));
      const auto shown = hn::Min(grey + change * hn::Set(d, kDifferenceGain), white);
      hn::StoreU(hn::DemoteTo(narrow, shown), narrow, out.row<Sample>(y) + x);
    }
  }
}

void subtract_rows(const Plane& before, const Plane& after, Plane& out, int top, int bottom) {
  (out.depth() > 8 ? subtract<std::uint16_t> : subtract<std::uint8_t>)(before, after, out, top, bottom);
}

}  // namespace
}  // namespace whet::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace whet {

HWY_EXPORT(subtract_rows);

ViewLayout layout_view(View view, const Frame& frame, double wipe, const PaneNames& names) {
  using enum Pane::Content;
  const auto& [before, after] = names;
  const int width = frame.width();
  const int height = frame.height();
  const int step = 1 << frame.chroma_shift_x;
  const Rect whole{0, 0, width, height};
  if (view == View::kResult) return {width, height, {{kResult, whole, 0, after}}};
  if (view == View::kDifference) return {width, height, {{kDifference, whole, 0, after + " minus " + before}}};
  if (view == View::kSideBySide) {
    const int right = round_up(width, step);
    return {right + width, height, {{kOriginal, whole, 0, before}, {kResult, whole, right, after}}};
  }
  const int cut = std::clamp(static_cast<int>(std::lround(wipe * width / step)) * step, 0, width);
  ViewLayout layout{width, height};
  if (cut > 0) layout.panes.push_back({kOriginal, {0, 0, cut, height}, 0, before});
  if (cut < width) layout.panes.push_back({kResult, {cut, 0, width - cut, height}, cut, after});
  return layout;
}

Frame difference_frame(const Frame& original, const Frame& result) {
  const Plane before = luma_of(original);
  const Plane after = luma_of(result);
  Plane change(before.format());
  parallel_rows(change.height(),
                [&](int top, int bottom) { HWY_DYNAMIC_DISPATCH(subtract_rows)(before, after, change, top, bottom); });
  return {.planes = {change},
          .colour = {.range = Range::kFull},
          .pixel_aspect = original.pixel_aspect,
          .timestamp = original.timestamp,
          .duration = original.duration,
          .time_base = original.time_base};
}

}  // namespace whet
#endif
