#include "metrics/strong_edges.h"

#include <algorithm>
#include <functional>

#include "core/parallel.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "metrics/strong_edges.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "simd/lanes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace whet::HWY_NAMESPACE {
namespace {

using std::int16_t;
using std::uint16_t;

constexpr int kRowBits = 4;
constexpr int kCellSide = 1 << kRowBits;

// Deeper samples are cut to 10 bits, and 8-bit ones left as they are.
template <typename Sample>
HWY_INLINE Vector<int16_t> load_narrow(const Sample* samples, int depth) {
  if constexpr (sizeof(Sample) == 1) return load_as<int16_t>(samples);
  const auto top_aligned = hn::ShiftLeftSame(load_as<uint16_t>(samples), 16 - depth);
  return hn::BitCast(Tag<int16_t>(), hn::ShiftRight<6>(top_aligned));
}

// A key is a strength above a row's number, so one maximum finds both.
template <typename Sample>
void find_column_keys(const Plane& luma, const Rect& band, uint16_t* keys) {
  constexpr int kKeyShift = kRowBits + (sizeof(Sample) == 1 ? 2 : 0);
  const int depth = luma.depth();
  const std::ptrdiff_t step = luma.stride() / static_cast<std::ptrdiff_t>(sizeof(Sample));
  for (int x = 0; x < band.width; x += kLanes<int16_t>) {
    const Sample* centre = luma.row<Sample>(band.y) + band.x + x;
    const auto at = [&](int dx, int dy) WHET_INLINE_LAMBDA { return load_narrow(centre + dy * step + dx, depth); };
    const auto rise = [&](int dy) WHET_INLINE_LAMBDA { return at(2, dy) - at(-2, dy); };
    const auto run = [&](int dy) WHET_INLINE_LAMBDA { return at(-1, dy) + at(0, dy) + at(1, dy); };
    auto rise_above = rise(-1);
    auto rise_here = rise(0);
    auto best = splat<uint16_t>(0);
    for (int row = 0; row < band.height; ++row, centre += step) {
      const auto rise_below = rise(1);
      const auto strength = hn::Max(hn::Abs(rise_above + rise_here + rise_below), hn::Abs(run(2) - run(-2)));
      best = hn::Max(best, hn::ShiftLeft<kKeyShift>(hn::BitCast(Tag<uint16_t>(), strength)) | splat<uint16_t>(row));
      rise_above = rise_here;
      rise_here = rise_below;
    }
    store(best, keys + x);
  }
}

// One point for each cell of a band that is no higher than a cell.
void find_in_band(const Plane& luma, const Rect& band, EdgePoint* points, PaddedRow& scratch) {
  auto* keys = scratch.as<uint16_t>(band.width);
  (luma.depth() > 8 ? find_column_keys<uint16_t> : find_column_keys<std::uint8_t>)(luma, band, keys);
  for (int left = 0; left < band.width; left += kCellSide) {
    int best = 0;
    for (int x = 0; x < std::min(kCellSide, band.width - left); ++x)
      best = std::max(best, keys[left + x] << kRowBits | x);
    *points++ = {.x = band.x + left + best % kCellSide,
                 .y = band.y + best / kCellSide % kCellSide,
                 .strength = best >> 2 * kRowBits};
  }
}

}  // namespace
}  // namespace whet::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace whet {

HWY_EXPORT(find_in_band);

std::span<const EdgePoint> EdgeFinder::find(const Plane& luma) {
  constexpr int kCellSide = 16;
  constexpr int kMargin = 3;  // nearer the border, an edge's direction cannot be told
  const Rect inner{kMargin, kMargin, luma.width() - 2 * kMargin, luma.height() - 2 * kMargin};
  if (inner.width <= 0 || inner.height <= 0) return {};
  const int columns = (inner.width + kCellSide - 1) / kCellSide;
  const int rows = (inner.height + kCellSide - 1) / kCellSide;
  points_.resize(static_cast<std::size_t>(columns) * rows);
  parallel_for(rows, scratch_, [&](int row, PaddedRow& scratch) {
    const int top = row * kCellSide;
    const Rect band{inner.x, inner.y + top, inner.width, std::min(kCellSide, inner.height - top)};
    HWY_DYNAMIC_DISPATCH(find_in_band)(luma, band, &points_[static_cast<std::size_t>(row) * columns], scratch);
  });

  constexpr std::size_t kFewest = 64;
  constexpr std::size_t kMost = 400;
  constexpr int kWeakestShare = 5;  // of the strongest; the rest are the texture beside a lone edge
  const std::size_t wanted = std::min(std::clamp(points_.size() / 4, kFewest, kMost), points_.size());
  strengths_.resize(points_.size());
  std::ranges::transform(points_, strengths_.begin(), &EdgePoint::strength);
  const auto last = strengths_.begin() + static_cast<std::ptrdiff_t>(wanted) - 1;
  std::ranges::nth_element(strengths_, last, std::greater());
  const int least = std::max({*last, *std::max_element(strengths_.begin(), last + 1) / kWeakestShare, 1});
  std::erase_if(points_, [&](const EdgePoint& point) { return point.strength < least; });
  // A drawing can have any number of edges of one strength.
  if (const std::size_t found = points_.size(); found > kMost) {
    for (std::size_t index = 0; index < kMost; ++index) points_[index] = points_[index * found / kMost];
    points_.resize(kMost);
  }
  return points_;
}

}  // namespace whet
#endif
