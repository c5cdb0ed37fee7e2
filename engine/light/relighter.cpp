#include "light/relighter.h"

#include <algorithm>
#include <cstdint>

#include "core/parallel.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "light/relighter.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "simd/lanes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace whet::HWY_NAMESPACE {
namespace {

using light::kDitherPeriod;
using light::kKnee;
using Floats = Vector<float>;
using Colours = std::array<Floats, 3>;

constexpr int kStep = kLanes<float>;
static_assert(kDitherPeriod % kStep == 0);

struct Fraction {
  Floats numerator;
  Floats denominator;
};

// `value` times `gain`, bent above the knee along a hyperbola that takes 1 to 1. `gain` is at least 1.
HWY_INLINE Fraction rolled_off(Floats value, Floats gain) {
  const Floats raised = value * gain;
  const Floats linear = hn::Min(raised, splat(kKnee));
  const Floats excess = raised - linear;
  const Floats room = splat(1 - kKnee) * (gain - splat(kKnee));
  const Floats denominator = hn::MulAdd(excess, gain - splat(1.0F), room);
  return {hn::MulAdd(linear, denominator, excess * room), denominator};
}

// Channel by channel, so that clipped highlights stay white.
HWY_INLINE Floats balanced(Floats value, float balance) {
  if (balance <= 1) return value * splat(balance);
  const auto [numerator, denominator] = rolled_off(value, splat(balance));
  return numerator / denominator;
}

// All channels by as much as the brightest, which keeps the hue.
HWY_INLINE Colours brightened(const Colours& rgb, Floats gain) {
  const Floats peak = hn::Max(hn::Max(rgb[0], rgb[1]), hn::Max(rgb[2], splat(1e-3F)));
  const auto [numerator, denominator] = rolled_off(peak, gain);
  const Floats factor = numerator / (denominator * peak);
  return {rgb[0] * factor, rgb[1] * factor, rgb[2] * factor};
}

HWY_INLINE Floats weighed(const std::array<float, 4>& row, const Colours& values) {
  const Floats rest = hn::MulAdd(splat(row[1]), values[1], hn::MulAdd(splat(row[2]), values[2], splat(row[3])));
  return hn::MulAdd(splat(row[0]), values[0], rest);
}

// One row of the shade, between two of the grid's.
class ShadeRow {
 public:
  ShadeRow(const light::ShadeRows& rows, int y, int height)
      : rows_(rows), down_(light::between_cells((static_cast<float>(y) + 0.5F) / static_cast<float>(height))) {}

  HWY_INLINE Floats illumination(Floats luma, float gain, int x) const {
    const Floats shade = hn::NegMulAdd(at(rows_.slopes, x), luma, at(rows_.depths, x));
    const Floats deepest = hn::NegMulAdd(splat(gain), luma, splat(light::kHighlight));
    return splat(1.0F) - hn::Max(hn::Min(shade, deepest), splat(0.0F));
  }

 private:
  HWY_INLINE Floats at(const AlignedVector<float>& values, int x) const {
    const Floats above = load_as<float>(&values[down_.first * rows_.stride + x]);
    return hn::MulAdd(load_as<float>(&values[down_.second * rows_.stride + x]) - above, splat(down_.share), above);
  }

  const light::ShadeRows& rows_;
  light::Between down_;
};

// Rounds a row of a plane.
template <typename Sample>
class RowWriter {
 public:
  RowWriter(Plane& plane, int y, float dither) : row_(plane.row<Sample>(y)), white_(plane.format().max_value()) {
    for (int x = 0; x < kDitherPeriod; ++x) dither_[x] = dither * light::dither_at(x, y);
  }

  HWY_INLINE void write(Floats codes, int x) const {
    store_samples(nearest_int(codes + load_as<float>(&dither_[x % kDitherPeriod])), splat(white_), row_ + x);
  }

 private:
  Sample* row_;
  int white_;
  std::array<float, kDitherPeriod> dither_{};
};

// Writes the first plane's row, and starts the other two's sums or adds to them.
template <typename In, typename Out>
void relight_row(const Frame& in, const light::Relighting& plan, const light::ShadeRows& shade, int y, bool starts_sums,
                 light::ChromaSums& sums, Frame& out) {
  // Copies, so that the compiler knows that no store changes them.
  const ColourMatrix to_rgb = plan.to_rgb;
  const ColourMatrix to_codes = plan.to_codes;
  const std::array<float, 3> balance = plan.balance;
  const float gain = plan.gain;
  const bool grey = in.channels == Channels::kGrey;
  const bool shaded = !shade.depths.empty();
  const int shift = in.channels == Channels::kYuv ? in.chroma_shift_x : 0;
  const int chroma_y = in.channels == Channels::kYuv ? y >> in.chroma_shift_y : y;
  const In* const first = in.planes[0].row<In>(y);
  const In* const second = grey ? first : in.planes[1].row<In>(chroma_y);
  const In* const third = grey ? first : in.planes[2].row<In>(chroma_y);
  const auto repeated = hn::IndicesFromVec(Tag<float>(), hn::ShiftRightSame(hn::Iota(Tag<std::int32_t>(), 0), shift));
  const ShadeRow shade_row(shade, y, in.height());
  const RowWriter<Out> writer(out.planes[0], y, plan.dither);
  const std::array<float*, 2> sum_rows{sums[0].data(), sums[1].data()};

  for (int x = 0, width = in.width(); x < width; x += kStep) {
    const Colours codes{load_as<float>(first + x),
                        hn::TableLookupLanes(load_as<float>(second + (x >> shift)), repeated),
                        hn::TableLookupLanes(load_as<float>(third + (x >> shift)), repeated)};
    const Colours rgb{weighed(to_rgb[0], codes), weighed(to_rgb[1], codes), weighed(to_rgb[2], codes)};
    const Floats luma = hn::Max(weighed({0.299F, 0.587F, 0.114F, 0}, rgb), splat(0.0F));
    const Floats full_gain = shaded ? splat(gain) / shade_row.illumination(luma, gain, x) : splat(gain);
    const Floats past_toe = hn::Min(luma * splat(1 / light::kToe), splat(1.0F));
    const Colours lit =
        brightened({balanced(rgb[0], balance[0]), balanced(rgb[1], balance[1]), balanced(rgb[2], balance[2])},
                   hn::MulAdd(full_gain - splat(1.0F), past_toe, splat(1.0F)));
    writer.write(weighed(to_codes[0], lit), x);
    WHET_UNROLLED
    for (int i = 0; i < 2; ++i) {
      const Floats code = weighed(to_codes[i + 1], lit);
      store(starts_sums ? code : code + load_as<float>(sum_rows[i] + x), sum_rows[i] + x);
    }
  }
}

template <typename Out>
void write_means(float* sums, int width, int shift, int rows, const RowWriter<Out>& writer) {
  const Tag<float> d;
  // The last pixel repeats, to fill the last sample.
  const int filled = round_up(width, 1 << shift);
  std::fill(sums + width, sums + filled, sums[width - 1]);
  for (int halvings = 1; halvings <= shift; ++halvings) {
    width = filled >> halvings;
    for (int x = 0; x < width; x += kStep) {
      const Floats left = load_as<float>(sums + 2 * x);
      const Floats right = load_as<float>(sums + 2 * x + kStep);
      store(hn::ConcatEven(d, right, left) + hn::ConcatOdd(d, right, left), sums + x);
    }
  }
  const Floats share = splat(1.0F / static_cast<float>(rows << shift));
  for (int x = 0; x < width; x += kStep) writer.write(load_as<float>(sums + x) * share, x);
}

template <typename In, typename Out>
void relight_rows_as(const Frame& in, const light::Relighting& plan, const light::ShadeRows& shade, int top, int bottom,
                     light::ChromaSums& sums, Frame& out) {
  const bool yuv = in.channels == Channels::kYuv;
  const int rows = yuv ? 1 << in.chroma_shift_y : 1;
  for (int y = top; y < bottom; ++y) {
    // The last row repeats likewise.
    for (int row = 0; row < rows; ++row) {
      relight_row<In, Out>(in, plan, shade, std::min(y * rows + row, in.height() - 1), row == 0, sums, out);
    }
    for (int plane = 1; plane < in.plane_count(); ++plane) {
      write_means<Out>(sums[plane - 1].data(), in.width(), yuv ? in.chroma_shift_x : 0, rows,
                       {out.planes[plane], y, plan.dither});
    }
  }
}

// The rows are the last plane's.
void relight_rows(const Frame& in, const light::Relighting& plan, const light::ShadeRows& shade, int top, int bottom,
                  light::ChromaSums& sums, Frame& out) {
  with_sample_type(in.depth(), [&]<typename In>(In) {
    with_sample_type(plan.depth,
                     [&]<typename Out>(Out) { relight_rows_as<In, Out>(in, plan, shade, top, bottom, sums, out); });
  });
}

}  // namespace
}  // namespace whet::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace whet {
HWY_EXPORT(relight_rows);
}  // namespace whet

namespace whet::light {

Frame Relighter::run(const Frame& in, const Relighting& plan) {
  widen(plan.shade, in.width());
  Frame out = in;
  for (int i = 0; i < in.plane_count(); ++i) {
    out.planes[i] = Plane({.width = in.planes[i].width(), .height = in.planes[i].height(), .depth = plan.depth});
  }
  parallel_rows(RowBands(in.planes[in.plane_count() - 1].height()), sums_, [&](int top, int bottom, ChromaSums& sums) {
    for (AlignedVector<float>& row : sums) row.resize(in.width() + kVectorBytes);
    HWY_DYNAMIC_DISPATCH(relight_rows)(in, plan, shade_, top, bottom, sums, out);
  });
  return out;
}

void Relighter::widen(const Grid<Shade>& shade, int width) {
  shade_.stride = round_up(width, static_cast<int>(kVectorBytes / sizeof(float)));
  const std::size_t size = shade == Grid<Shade>{} ? 0 : static_cast<std::size_t>(kGridSide) * shade_.stride;
  shade_.depths.resize(size);
  shade_.slopes.resize(size);
  if (size == 0) return;
  columns_.resize(width);
  for (int x = 0; x < width; ++x)
    columns_[x] = between_cells((static_cast<float>(x) + 0.5F) / static_cast<float>(width));
  for (int row = 0; row < kGridSide; ++row) {
    for (std::size_t at = static_cast<std::size_t>(row) * shade_.stride;
         const auto& [first, second, share] : columns_) {
      const Shade& left = shade[row * kGridSide + first];
      const Shade& right = shade[row * kGridSide + second];
      shade_.depths[at] = left.depth + share * (right.depth - left.depth);
      shade_.slopes[at++] = left.slope + share * (right.slope - left.slope);
    }
  }
}

}  // namespace whet::light
#endif
