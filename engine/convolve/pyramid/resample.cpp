#include "convolve/pyramid/resample.h"

#include <algorithm>
#include <array>

#include "convolve/pyramid/levels.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "convolve/pyramid/resample.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "simd/lanes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace whet::HWY_NAMESPACE {
namespace {

// What a coarse cell takes from the members of the cell before it, of its own and of the one after.
using Shares = std::array<float, 3 * kPyramidRatio>;

// Correlating a cell's first moment with the kernel's gradient, taken as a central difference, is the same as adding
// half of the moment to the next cell and taking half from the last. The second moment and the curvature pair up
// likewise. So the moments need no pictures and no filters of their own.
constexpr Shares shares_of(PyramidOrder order) {
  Shares shares{};
  for (int member = 0; member < kPyramidRatio; ++member) {
    const float offset = static_cast<float>(member - 1) / kPyramidRatio;
    const float first_moment = order == PyramidOrder::kSecond ? offset : 0;
    // Knowing only the sum, the first order takes it to be spread evenly.
    const float second_moment = order == PyramidOrder::kSecond ? offset * offset : 2.0F / 27;
    shares[member] = (second_moment + first_moment) / 2;
    shares[member + kPyramidRatio] = 1 - second_moment;
    shares[member + 2 * kPyramidRatio] = (second_moment - first_moment) / 2;
  }
  return shares;
}

// Rows are read from one cell before the margin.
constexpr int kLead = kPyramidRatio * (kPyramidMargin + 1);

template <typename Sample>
void reduce_down(const GridView& fine, Shares shares, int y, float* to) {
  std::array<const Sample*, Shares().size()> rows{};
  for (int tap = 0; tap < std::ssize(rows); ++tap) {
    const int from = kPyramidRatio * y - kLead + tap;
    if (from < 0 || from >= fine.height) shares[tap] = 0;
    rows[tap] = fine.row<Sample>(std::clamp(from, 0, fine.height - 1));
  }
  const int width = fine.width;
  for (int x = 0; x < width; x += kLanes<float>) {
    auto sum = hn::Zero(Tag<float>());
    HWY_UNROLL(9)
    for (std::size_t tap = 0; tap < rows.size(); ++tap) {
      sum = hn::MulAdd(load_as<float>(rows[tap] + x), splat(shares[tap]), sum);
    }
    hn::StoreU(sum, Tag<float>(), to + x);
  }
}

void reduce(const GridView& fine, PyramidOrder order, int top, int bottom, Grid& scratch, Grid& coarse) {
  const Tag<float> d;
  const Shares shares = shares_of(order);
  const int width = coarse.width();
  const int cells = round_up(width + 2, kLanes<float>);
  scratch.resize(kPyramidRatio * (cells + kLanes<float>), 1 + kPyramidRatio);
  float* line = scratch.row(0);
  const std::array members{scratch.row(1), scratch.row(2), scratch.row(3)};
  std::fill_n(line, kLead, 0.0F);
  for (int y = top; y < bottom; ++y) {
    with_grid_type(fine, [&]<typename Sample>(Sample) { reduce_down<Sample>(fine, shares, y, line + kLead); });
    std::fill(line + kLead + fine.width, line + scratch.width(), 0.0F);
    for (int x = 0; x < cells; x += kLanes<float>) {
      Vector<float> left;
      Vector<float> middle;
      Vector<float> right;
      hn::LoadInterleaved3(d, line + kPyramidRatio * x, left, middle, right);
      hn::Store(left, d, members[0] + x);
      hn::Store(middle, d, members[1] + x);
      hn::Store(right, d, members[2] + x);
    }
    float* to = coarse.row(y);
    for (int x = 0; x < width; x += kLanes<float>) {
      auto sum = hn::Zero(d);
      HWY_UNROLL(9)
      for (std::size_t tap = 0; tap < shares.size(); ++tap) {
        const float* from = members[tap % kPyramidRatio] + x + tap / kPyramidRatio;
        sum = hn::MulAdd(hn::LoadU(d, from), hn::Set(d, shares[tap]), sum);
      }
      hn::Store(sum, d, to + x);
    }
  }
}

// Lagrange's cubic, a third of the way from the cell at `own` to the one at `own + step`.
HWY_INLINE Vector<float> a_third_towards(const float* own, std::ptrdiff_t step) {
  const Tag<float> d;
  auto sum = hn::LoadU(d, own - step) * hn::Set(d, -5.0F / 81);
  sum = hn::MulAdd(hn::LoadU(d, own), hn::Set(d, 60.0F / 81), sum);
  sum = hn::MulAdd(hn::LoadU(d, own + step), hn::Set(d, 30.0F / 81), sum);
  return hn::MulAdd(hn::LoadU(d, own + 2 * step), hn::Set(d, -4.0F / 81), sum);
}

void interpolate_across(const float* own, int cells, float* to) {
  for (int x = 0; x < cells; x += kLanes<float>) {
    hn::StoreInterleaved3(a_third_towards(own + x, -1), hn::LoadU(Tag<float>(), own + x), a_third_towards(own + x, 1),
                          Tag<float>(), to + kPyramidRatio * x);
  }
}

void interpolate_down(const float* own, std::ptrdiff_t step, int width, const float* addend, float* to) {
  for (int x = 0; x < width; x += kLanes<float>) {
    auto value = step == 0 ? hn::Load(Tag<float>(), own + x) : a_third_towards(own + x, step);
    if (addend != nullptr) value += hn::Load(Tag<float>(), addend + x);
    hn::Store(value, Tag<float>(), to + x);
  }
}

}  // namespace
}  // namespace whet::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace whet {

HWY_EXPORT(reduce);
HWY_EXPORT(interpolate_across);
HWY_EXPORT(interpolate_down);

void reduce_rows(const GridView& fine, PyramidOrder order, int top, int bottom, Grid& scratch, Grid& coarse) {
  HWY_DYNAMIC_DISPATCH(reduce)(fine, order, top, bottom, scratch, coarse);
}

void Interpolator::start(const Grid& coarse, const Rect& tile) {
  width_ = tile.width;
  const int cells = coarser_side(tile.width) - 2 * kPyramidMargin;
  widened_.resize(kPyramidRatio * round_up(cells, kGridBlock), coarser_side(tile.height));
  for (int y = 0; y < widened_.height(); ++y) {
    const float* own = coarse.row(tile.y / kPyramidRatio + y) + tile.x / kPyramidRatio + kPyramidMargin;
    HWY_DYNAMIC_DISPATCH(interpolate_across)(own, cells, widened_.row(y));
  }
}

void Interpolator::row(int y, const float* addend, float* to) const {
  const std::ptrdiff_t step = (y % kPyramidRatio - 1) * widened_.stride();
  HWY_DYNAMIC_DISPATCH(interpolate_down)(widened_.row(y / kPyramidRatio + kPyramidMargin), step, width_, addend, to);
}

}  // namespace whet
#endif
