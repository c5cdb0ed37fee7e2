#include "light/thumbnail.h"

#include <algorithm>
#include <cstdint>
#include <numeric>

#include "core/colour_matrix.h"
#include "core/parallel.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "light/thumbnail.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "simd/lanes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace whet::HWY_NAMESPACE {
namespace {

template <typename Sample>
void sum_columns_of(const Plane& band, float* sums) {
  const int width = band.width();
  std::fill_n(sums, round_up(width, kLanes<float>), 0.0F);
  for (int y = 0; y < band.height(); ++y) {
    const Sample* row = band.row<Sample>(y);
    for (int x = 0; x < width; x += kLanes<float>) store(load_as<float>(sums + x) + load_as<float>(row + x), sums + x);
  }
}

void sum_columns(const Plane& band, float* sums) {
  (band.depth() > 8 ? sum_columns_of<std::uint16_t> : sum_columns_of<std::uint8_t>)(band, sums);
}

}  // namespace
}  // namespace whet::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace whet {
HWY_EXPORT(sum_columns);
}  // namespace whet

namespace whet::light {
namespace {

struct Span {
  int start = 0;
  int length = 0;
};

// Parts repeat where there are too few samples.
Span part_of(std::int64_t length, int index) {
  const auto start = static_cast<int>(length * index / Thumbnail::kSide);
  return {start, std::max(static_cast<int>(length * (index + 1) / Thumbnail::kSide) - start, 1)};
}

Plane within(const Frame& frame, int plane, const Rect& area) {
  const bool subsampled = plane > 0 && frame.channels == Channels::kYuv;
  const int across = subsampled ? frame.chroma_shift_x : 0;
  const int down = subsampled ? frame.chroma_shift_y : 0;
  const int left = area.x >> across;
  const int top = area.y >> down;
  return frame.planes[plane].crop({.x = left,
                                   .y = top,
                                   .width = ((area.x + area.width - 1) >> across) + 1 - left,
                                   .height = ((area.y + area.height - 1) >> down) + 1 - top});
}

}  // namespace

void Thumbnail::take(const Frame& frame, const Rect& area) {
  const ColourMatrix to_rgb = codes_to_rgb(frame, frame.depth());
  parallel_for(kSide, column_sums_, [&](int y, AlignedVector<float>& sums) {
    sums.resize(area.width + kVectorBytes);
    std::array<std::array<float, 3>, kSide> codes{};
    for (int index = 0; index < frame.plane_count(); ++index) {
      const Plane plane = within(frame, index, area);
      const auto [top, rows] = part_of(plane.height(), y);
      HWY_DYNAMIC_DISPATCH(sum_columns)(plane.crop({.y = top, .width = plane.width(), .height = rows}), sums.data());
      for (int x = 0; x < kSide; ++x) {
        const auto [left, columns] = part_of(plane.width(), x);
        codes[x][index] = std::reduce(&sums[left], &sums[left + columns]) / static_cast<float>(rows * columns);
      }
    }
    for (int x = 0; x < kSide; ++x) {
      std::ranges::transform(to_rgb, pixels_[y * kSide + x].begin(), [&](const auto& row) {
        return std::clamp(std::inner_product(codes[x].begin(), codes[x].end(), row.begin(), row[3]), 0.0F, 1.0F);
      });
    }
  });
}

}  // namespace whet::light
#endif
