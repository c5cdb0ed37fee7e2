// Exact sums over a square window that moves down a plane, with edges replicated, at a cost that hardly
// depends on the radius.
#if defined(WHET_CONVOLVE_BOX_SUMS_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef WHET_CONVOLVE_BOX_SUMS_INL_H
#undef WHET_CONVOLVE_BOX_SUMS_INL_H
#else
#define WHET_CONVOLVE_BOX_SUMS_INL_H
#endif

#include <algorithm>
#include <numeric>

#include "core/plane.h"
#include "simd/padded_row.h"
#include "simd/row_sums-inl.h"

HWY_BEFORE_NAMESPACE();
namespace whet::HWY_NAMESPACE {

// Sums samples, or with kSquares their squares. Sum is int32_t, double, or up to radius 7 uint16_t.
template <typename Sample, typename Sum, bool kSquares = false>
class BoxSums {
 public:
  BoxSums(const Plane& plane, int radius, int top, PaddedRow& columns, PaddedRow& sums)
      : plane_(plane),
        radius_(radius),
        y_(top),
        columns_(columns.as<Sum>(plane.width())),
        sums_(sums.as<Sum>(plane.width())) {
    const int width = plane.width();
    std::fill_n(columns_, width + PaddedRow::kMargin, Sum{});
    for (int y = top - radius - 1; y < top + radius; ++y) {
      const Sample* samples = row(y);
      for (int x = 0; x < width; x += kLanes<Sum>) {
        const auto value = load_as<Sum>(samples + x);
        store(load_as<Sum>(columns_ + x) + (kSquares ? value * value : value), columns_ + x);
      }
    }
  }

  // The sums around each sample of row `top`, then of the row below, and so on.
  const Sum* next() {
    const int width = plane_.width();
    const Sample* entering = row(y_ + radius_);
    const Sample* leaving = row(y_ - radius_ - 1);
    Sum* columns = columns_;
    ++y_;
    for (int x = 0; x < width; x += kLanes<Sum>) {
      const auto added = load_as<Sum>(entering + x);
      const auto removed = load_as<Sum>(leaving + x);
      const auto change = kSquares ? (added - removed) * (added + removed) : added - removed;
      store(load_as<Sum>(columns + x) + change, columns + x);
    }
    replicate_ends(columns, width, radius_ + 1);
    add_across(columns - radius_, width);
    return sums_;
  }

 private:
  const Sample* row(int y) const { return plane_.row<Sample>(std::clamp(y, 0, plane_.height() - 1)); }

  // Tap by tap while that is quicker than sliding, which for 16-bit lanes is as far as they reach.
  template <int kRadius = 1>
  void add_across(const Sum* first, int width) {
    if constexpr (kRadius <= (sizeof(Sum) == 2 ? 7 : sizeof(Sum) == 4 ? 3 : 0)) {
      if (radius_ == kRadius) return add_neighbours<2 * kRadius + 1>(first, sums_, width);
      add_across<kRadius + 1>(first, width);
    } else if constexpr (sizeof(Sum) > 2) {
      slide_window(first, sums_, width, 2 * radius_ + 1, std::accumulate(first - 1, first + 2 * radius_, Sum{}));
    }
  }

  const Plane& plane_;
  int radius_;
  int y_;
  Sum* columns_;
  Sum* sums_;
};

}  // namespace whet::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
