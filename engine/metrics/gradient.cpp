#include "metrics/gradient.h"

#include <numeric>

#include "core/parallel.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "metrics/gradient.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "simd/lanes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace whet::HWY_NAMESPACE {
namespace {

template <typename Lane>
struct SevenTaps {
  Vector<Lane> sum;
  Vector<Lane> moment;  // weighted from −3 to 3
};

template <typename Lane, typename Source>
HWY_INLINE SevenTaps<Lane> seven_taps(const Source* first, std::ptrdiff_t step) {
  const Source* last = first + 6 * step;
  SevenTaps<Lane> taps{load_as<Lane>(first + 3 * step), splat<Lane>(0)};
  auto outer = splat<Lane>(0);
#pragma GCC unroll 3
  for (int ring = 0; ring < 3; ++ring) {
    const auto before = load_as<Lane>(first + ring * step);
    const auto after = load_as<Lane>(last - ring * step);
    outer += after - before;
    taps.moment += outer;
    taps.sum += after + before;
  }
  return taps;
}

HWY_INLINE Vector<float> magnitudes(Vector<std::int32_t> across, Vector<std::int32_t> down) {
  return hn::Sqrt(squared_length(across, down));
}

// Each lane of the result is the sum of two magnitudes.
HWY_INLINE Vector<float> magnitudes(Vector<std::int16_t> across, Vector<std::int16_t> down) {
  return hn::Sqrt(squared_length(hn::InterleaveLower(across, down))) +
         hn::Sqrt(squared_length(hn::InterleaveUpper(Tag<std::int16_t>(), across, down)));
}

template <typename Sample, typename Lane>
double total_of_row(const Plane& luma, int y, GradientMeter::Scratch& scratch) {
  const int width = luma.width();
  const Sample* samples = luma.row<Sample>(y);
  const std::ptrdiff_t step = luma.stride() / static_cast<std::ptrdiff_t>(sizeof(Sample));
  Lane* sums = scratch.sums.as<Lane>(width);
  Lane* moments = scratch.moments.as<Lane>(width);
  for (int x = 0; x < width; x += kLanes<Lane>) {
    const auto column = seven_taps<Lane>(samples + x, step);
    store(column.sum, sums + x);
    store(column.moment, moments + x);
  }
  auto total = splat(0.0F);
  const int windows = width - 6;
  for (int x = 0; x < windows; x += kLanes<Lane>) {
    auto across = seven_taps<Lane>(sums + x, 1).moment;
    auto down = seven_taps<Lane>(moments + x, 1).sum;
    if (windows - x < kLanes<Lane>) {
      const auto inside = hn::FirstN(Tag<Lane>(), windows - x);
      across = hn::IfThenElseZero(inside, across);
      down = hn::IfThenElseZero(inside, down);
    }
    total += magnitudes(across, down);
  }
  return hn::GetLane(hn::SumOfLanes(Tag<float>(), total));
}

// The sum of the slopes of the windows whose top row is `y`, unscaled.
double total_slope(const Plane& luma, int y, GradientMeter::Scratch& scratch) {
  return luma.depth() > 8 ? total_of_row<std::uint16_t, std::int32_t>(luma, y, scratch)
                          : total_of_row<std::uint8_t, std::int16_t>(luma, y, scratch);
}

}  // namespace
}  // namespace whet::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace whet {

HWY_EXPORT(total_slope);

double GradientMeter::measure(const Plane& luma) {
  constexpr int kSide = 7;
  constexpr double kSquaredOffsets = 196;  // Σx² over the window
  const int columns = luma.width() - kSide + 1;
  const int rows = luma.height() - kSide + 1;
  if (columns <= 0 || rows <= 0) return 0;
  row_totals_.resize(rows);
  parallel_rows(RowBands(rows), scratch_, [&](int top, int bottom, Scratch& scratch) {
    for (int y = top; y < bottom; ++y) row_totals_[y] = HWY_DYNAMIC_DISPATCH(total_slope)(luma, y, scratch);
  });
  const double total = std::accumulate(row_totals_.begin(), row_totals_.end(), 0.0);
  return total / (kSquaredOffsets * luma.format().scale() * columns * rows);
}

}  // namespace whet
#endif
