#include "metrics/clipping.h"

#include <algorithm>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "metrics/clipping.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "simd/lanes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace whet::HWY_NAMESPACE {
namespace {

template <typename Sample>
Clipping find_in(const Plane& before, const Plane& after, bool full_range, int margin) {
  const Tag<Sample> d;
  const PlaneFormat format = after.format();
  const auto black = splat(static_cast<Sample>(full_range ? 0 : 16 * format.scale()));
  const auto white = splat(static_cast<Sample>(full_range ? format.max_value() : 235 * format.scale()));
  const auto near_black = black + splat(static_cast<Sample>(margin));
  const auto near_white = white - splat(static_cast<Sample>(margin));
  Clipping clipping{.samples = std::int64_t{format.width} * format.height};
  for (int y = 0; y < format.height; ++y) {
    const Sample* old_row = before.row<Sample>(y);
    const Sample* new_row = after.row<Sample>(y);
    for (int x = 0; x < format.width; x += kLanes<Sample>) {
      const auto was = load_as<Sample>(old_row + x);
      const auto is = load_as<Sample>(new_row + x);
      auto to_black = hn::AndNot(is > black, was > near_black);
      auto to_white = hn::AndNot(is < white, was < near_white);
      if (format.width - x < kLanes<Sample>) {
        to_black = hn::And(to_black, hn::FirstN(d, format.width - x));
        to_white = hn::And(to_white, hn::FirstN(d, format.width - x));
      }
      clipping.black += static_cast<std::int64_t>(hn::CountTrue(d, to_black));
      clipping.white += static_cast<std::int64_t>(hn::CountTrue(d, to_white));
    }
  }
  return clipping;
}

Clipping find_clipping(const Plane& before, const Plane& after, bool full_range, int margin) {
  return (after.depth() > 8 ? find_in<std::uint16_t> : find_in<std::uint8_t>)(before, after, full_range, margin);
}

}  // namespace
}  // namespace whet::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace whet {

HWY_EXPORT(find_clipping);

Clipping count_clipping(const Plane& before, const Plane& after, bool full_range, double margin) {
  constexpr double kWidestMargin = 64;
  const auto code_values = static_cast<int>(std::min(margin, kWidestMargin) * after.format().scale());
  return HWY_DYNAMIC_DISPATCH(find_clipping)(before, after, full_range, code_values);
}

}  // namespace whet
#endif
