// The exact sum of squared differences between two planes of one format.
#if defined(WHET_METRICS_DISTANCE_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef WHET_METRICS_DISTANCE_INL_H
#undef WHET_METRICS_DISTANCE_INL_H
#else
#define WHET_METRICS_DISTANCE_INL_H
#endif

#include <algorithm>
#include <limits>

#include "core/plane.h"
#include "simd/lanes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace whet::HWY_NAMESPACE {

class SquaredDistance {
 public:
  explicit SquaredDistance(const Plane& pattern) : pattern_(pattern) {
    constexpr int kSamplesBetweenChecks = 256;
    const std::int64_t white = pattern.format().max_value();
    const auto rows_that_fit = std::numeric_limits<std::int32_t>::max() / (white * white * pattern.width());
    rows_together_ = std::max(1, kSamplesBetweenChecks / pattern.width());
    if (rows_that_fit == 0) {
      measure_ = pattern.depth() > 8 ? &measure<std::uint16_t, double> : &measure<std::uint8_t, double>;
    } else {
      measure_ = pattern.depth() > 8 ? &measure<std::uint16_t, std::int16_t> : &measure<std::uint8_t, std::int16_t>;
      rows_together_ = std::min(rows_together_, static_cast<int>(rows_that_fit));
    }
  }

  // To the window of `luma` whose corner is (x, y). It gives up, with some larger value, once past `limit`.
  std::int64_t to(const Plane& luma, int x, int y, std::int64_t limit) const {
    return measure_(*this, luma, x, y, limit);
  }

 private:
  template <typename Sample, typename Lane>
  static std::int64_t measure(const SquaredDistance& self, const Plane& luma, int left, int top, std::int64_t limit) {
    using Total = std::conditional_t<std::is_same_v<Lane, double>, double, std::int32_t>;
    const Tag<Total> d;
    const int height = self.pattern_.height();
    const int last = (self.pattern_.width() - 1) / kLanes<Lane> * kLanes<Lane>;
    const auto inside = hn::FirstN(Tag<Lane>(), self.pattern_.width() - last);
    std::int64_t distance = 0;
    for (int y = 0; y < height && distance <= limit;) {
      auto even = hn::Zero(d);
      auto odd = hn::Zero(d);
      for (const int end = std::min(height, y + self.rows_together_); y < end; ++y) {
        const Sample* wanted = self.pattern_.row<Sample>(y);
        const Sample* found = luma.row<Sample>(top + y) + left;
        for (int x = 0; x < last; x += kLanes<Lane>) {
          add_squares(load_as<Lane>(found + x) - load_as<Lane>(wanted + x), even, odd);
        }
        add_squares(hn::IfThenElseZero(inside, load_as<Lane>(found + last) - load_as<Lane>(wanted + last)), even, odd);
      }
      distance += static_cast<std::int64_t>(hn::GetLane(hn::SumOfLanes(d, even + odd)));
    }
    return distance;
  }

  static HWY_INLINE void add_squares(Vector<std::int16_t> values, Vector<std::int32_t>& even,
                                     Vector<std::int32_t>& odd) {
    even = hn::ReorderWidenMulAccumulate(Tag<std::int32_t>(), values, values, even, odd);
  }
  static HWY_INLINE void add_squares(Vector<double> values, Vector<double>& even, Vector<double>& /*odd*/) {
    even += values * values;
  }

  const Plane& pattern_;
  int rows_together_ = 1;
  std::int64_t (*measure_)(const SquaredDistance&, const Plane&, int, int, std::int64_t) = nullptr;
};

}  // namespace whet::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
