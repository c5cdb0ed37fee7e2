#include "metrics/overlays.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "core/parallel.h"
#include "simd/padded_row.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "metrics/overlays.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "simd/lanes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace whet::HWY_NAMESPACE {
namespace {

using std::int16_t;
using Levels = Vector<int16_t>;

// The rows around one row, in 8-bit levels, with the picture's edges replicated.
template <typename Sample, int kReach>
class Neighbourhood {
 public:
  explicit Neighbourhood(const Plane& luma)
      : luma_(luma), least_(scratch_[0].as<int16_t>(luma.width())), most_(scratch_[1].as<int16_t>(luma.width())) {}

  HWY_INLINE Levels at(int x, int dy) const {
    const Sample* samples = rows_[dy + kReach] + x;
    if constexpr (sizeof(Sample) == 1) return load_as<int16_t>(samples);
    const auto levels = hn::ShiftRightSame(load_as<std::uint16_t>(samples), luma_.depth() - 8);
    return hn::Min(hn::BitCast(Tag<int16_t>(), levels), splat<int16_t>(255));
  }

  void move_to(int y) {
    for (int dy = -kReach; dy <= kReach; ++dy) {
      rows_[dy + kReach] = luma_.row<Sample>(std::clamp(y + dy, 0, luma_.height() - 1));
    }
    for (int x = 0; x < luma_.width(); x += kLanes<int16_t>) {
      Levels low = at(x, -kReach);
      Levels high = low;
      WHET_UNROLLED
      for (int dy = 1 - kReach; dy <= kReach; ++dy) {
        low = hn::Min(low, at(x, dy));
        high = hn::Max(high, at(x, dy));
      }
      store(low, least_ + x);
      store(high, most_ + x);
    }
    replicate_ends(least_, luma_.width(), kReach);
    replicate_ends(most_, luma_.width(), kReach);
  }

  struct Range {
    Levels low;
    Levels high;
  };
  HWY_INLINE Range range(int x) const {
    Range found{load_as<int16_t>(least_ + x - kReach), load_as<int16_t>(most_ + x - kReach)};
    WHET_UNROLLED
    for (int dx = 1 - kReach; dx <= kReach; ++dx) {
      found = {hn::Min(found.low, load_as<int16_t>(least_ + x + dx)),
               hn::Max(found.high, load_as<int16_t>(most_ + x + dx))};
    }
    return found;
  }

 private:
  const Plane& luma_;
  std::array<const Sample*, 2 * kReach + 1> rows_{};
  std::array<PaddedRow, 2> scratch_;
  int16_t* least_;
  int16_t* most_;
};

HWY_INLINE void store_marks(hn::Mask<Tag<int16_t>> marked, std::uint8_t* marks) {
  const Levels one = splat<int16_t>(1);
  store_samples(hn::IfThenElseZero(marked, one), one, marks);
}

// An edge is sharp if half of the range around it is crossed in two pixels, which is a quarter of Sobel's slope.
template <typename Sample>
void mark_sharp_edges_of(const Plane& luma, int least_slope, int top, int bottom, Plane& mask) {
  const int width = luma.width();
  Neighbourhood<Sample, 4> around(luma);
  std::array<PaddedRow, 2> scratch;
  auto* sums = scratch[0].as<int16_t>(width);
  auto* rises = scratch[1].as<int16_t>(width);
  for (int y = top; y < bottom; ++y) {
    around.move_to(y);
    for (int x = 0; x < width; x += kLanes<int16_t>) {
      store(around.at(x, -1) + hn::ShiftLeft<1>(around.at(x, 0)) + around.at(x, 1), sums + x);
      store(around.at(x, 1) - around.at(x, -1), rises + x);
    }
    replicate_ends(sums, width, 1);
    replicate_ends(rises, width, 1);
    for (int x = 0; x < width; x += kLanes<int16_t>) {
      const Levels across = hn::Abs(load_as<int16_t>(sums + x + 1) - load_as<int16_t>(sums + x - 1));
      const Levels down = hn::Abs(load_as<int16_t>(rises + x - 1) + hn::ShiftLeft<1>(load_as<int16_t>(rises + x)) +
                                  load_as<int16_t>(rises + x + 1));
      const Levels slope = hn::Max(across, down) + hn::ShiftRight<1>(hn::Min(across, down));
      const auto [low, high] = around.range(x);
      store_marks(slope > hn::Max(hn::ShiftLeft<1>(high - low), splat<int16_t>(least_slope)),
                  mask.row<std::uint8_t>(y) + x);
    }
  }
}

template <typename Sample>
void mark_overshoots_of(const Plane& before, const Plane& after, int top, int bottom, Plane& mask) {
  Neighbourhood<Sample, 3> was(before);
  Neighbourhood<Sample, 3> is(after);
  const Levels invisible = splat<int16_t>(2);
  for (int y = top; y < bottom; ++y) {
    was.move_to(y);
    is.move_to(y);
    for (int x = 0; x < before.width(); x += kLanes<int16_t>) {
      const auto [low, high] = was.range(x);
      const auto [new_low, new_high] = is.range(x);
      const Levels leeway = hn::ShiftRight<3>(high - low) + invisible;
      const Levels level = is.at(x, 0);
      const auto left_range = hn::Or(level > high + leeway, level < low - leeway);
      store_marks(hn::And(left_range, new_high - new_low > high - low + leeway), mask.row<std::uint8_t>(y) + x);
    }
  }
}

void mark_sharp_edges(const Plane& luma, int least_slope, int top, int bottom, Plane& mask) {
  (luma.depth() > 8 ? mark_sharp_edges_of<std::uint16_t> : mark_sharp_edges_of<std::uint8_t>)(luma, least_slope, top,
                                                                                              bottom, mask);
}

void mark_overshoots(const Plane& before, const Plane& after, int top, int bottom, Plane& mask) {
  (after.depth() > 8 ? mark_overshoots_of<std::uint16_t> : mark_overshoots_of<std::uint8_t>)(before, after, top, bottom,
                                                                                             mask);
}

}  // namespace
}  // namespace whet::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace whet {

HWY_EXPORT(mark_sharp_edges);
HWY_EXPORT(mark_overshoots);

Plane peaking_mask(const Plane& luma, double noise) {
  // Noise gives Sobel's slope 3.5 times its own deviation, and five of those are rare.
  const int least_slope = std::max(64, static_cast<int>(std::lround(18 * noise)));
  Plane mask({.width = luma.width(), .height = luma.height()});
  parallel_rows(luma.height(), [&](int top, int bottom) {
    HWY_DYNAMIC_DISPATCH(mark_sharp_edges)(luma, least_slope, top, bottom, mask);
  });
  return mask;
}

Plane overshoot_mask(const Plane& before, const Plane& after) {
  Plane mask({.width = after.width(), .height = after.height()});
  parallel_rows(after.height(),
                [&](int top, int bottom) { HWY_DYNAMIC_DISPATCH(mark_overshoots)(before, after, top, bottom, mask); });
  return mask;
}

}  // namespace whet
#endif
