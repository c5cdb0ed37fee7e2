#include "convolve/spatial/sharpener.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <limits>

#include "core/parallel.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "convolve/spatial/sharpener.cpp"
#include <hwy/cache_control.h>
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "convolve/spatial/paired_weights-inl.h"
#include "convolve/spatial/weights-inl.h"

HWY_BEFORE_NAMESPACE();
namespace whet::HWY_NAMESPACE {
namespace {

using std::int16_t;
using std::int32_t;
using std::uint16_t;
using std::uint8_t;

struct Band {
  const SpatialSettings& settings;
  const Plane& in;
  Plane& out;
  int top;
  int bottom;
  SpatialSharpener::Scratch& scratch;

  // Details are kept multiplied by the window's area, which makes them whole numbers.
  double threshold() const { return settings.threshold * in.format().scale() * settings.window_area(); }
  double gain() const { return settings.gain / settings.window_area(); }
};

// The rows that later steps will touch first. Fetching them while this one computes hides the wait for memory.
template <typename Sample>
class Upcoming {
 public:
  Upcoming(const Band& band, int y)
      : in_(band.in.row<Sample>(std::min(y + band.settings.radius + 1 + kRowsAhead, band.in.height() - 1))),
        out_(band.out.row<Sample>(std::min(y + kRowsAhead, band.bottom - 1))) {}

  HWY_INLINE void prefetch(int x) const {
    hwy::Prefetch(in_ + x);
    hwy::Prefetch(out_ + x);
  }

 private:
  static constexpr int kRowsAhead = 3;

  const Sample* in_;
  const Sample* out_;
};

// Holds one finished row within the overshoot of the input's 3×3 extremes.
template <typename Sample>
void limit_halos(const Band& band, int y) {
  if (band.settings.overshoot >= kUnlimitedOvershoot) return;
  const int width = band.in.width();
  const Sample* above = band.in.row<Sample>(std::max(y - 1, 0));
  const Sample* middle = band.in.row<Sample>(y);
  const Sample* below = band.in.row<Sample>(std::min(y + 1, band.in.height() - 1));
  Sample* darkest = band.scratch.darkest.as<Sample>(width);
  Sample* brightest = band.scratch.brightest.as<Sample>(width);
  for (int x = 0; x < width; x += kLanes<Sample>) {
    const auto top = load_as<Sample>(above + x);
    const auto centre = load_as<Sample>(middle + x);
    const auto bottom = load_as<Sample>(below + x);
    store(hn::Min(hn::Min(top, centre), bottom), darkest + x);
    store(hn::Max(hn::Max(top, centre), bottom), brightest + x);
  }
  replicate_ends(darkest, width, 1);
  replicate_ends(brightest, width, 1);
  const auto overshoot = splat(static_cast<Sample>(std::lround(band.settings.overshoot * band.in.format().scale())));
  const auto white = splat(static_cast<Sample>(band.in.format().max_value()));
  Sample* out = band.out.row<Sample>(y);
  for (int x = 0; x < width; x += kLanes<Sample>) {
    const auto low = hn::Min(hn::Min(load_as<Sample>(darkest + x - 1), load_as<Sample>(darkest + x + 1)),
                             hn::Min(load_as<Sample>(darkest + x), white));
    const auto high = hn::Max(hn::Max(load_as<Sample>(brightest + x - 1), load_as<Sample>(brightest + x + 1)),
                              load_as<Sample>(brightest + x));
    store(hn::Clamp(load_as<Sample>(out + x), hn::SaturatedSub(low, overshoot), hn::SaturatedAdd(high, overshoot)),
          out + x);
  }
}

// Unsharp masking wholly in 16-bit lanes, on the detail's magnitude.
template <typename Sample>
void sharpen_in_fixed_point(const Band& band) {
  const Tag<int16_t> di;
  const int width = band.in.width();
  const int white = band.in.format().max_value();
  // The detail is shifted up to fill its lane, and the product keeps as many fraction bits as fit.
  const int headroom = std::countl_zero(static_cast<uint16_t>(band.settings.window_area() * white));
  const double gain = std::ldexp(band.gain(), 16 - headroom);
  int fraction = 1;
  while (fraction < 8 && std::ldexp(gain, fraction + 1) < 0xFFFF) ++fraction;
  const auto multiplier = splat(static_cast<uint16_t>(std::lround(std::ldexp(gain, fraction))));
  const auto threshold = splat(static_cast<uint16_t>(std::lround(std::ldexp(band.threshold(), headroom))));
  const auto half = splat(static_cast<uint16_t>(1 << (fraction - 1)));
  const auto area = splat(static_cast<uint16_t>(band.settings.window_area()));

  BoxSums<Sample, uint16_t> boxes(band.in, band.settings.radius, band.top, band.scratch.columns, band.scratch.sums);
  for (int y = band.top; y < band.bottom; ++y) {
    const uint16_t* sums = boxes.next();
    const Sample* in = band.in.row<Sample>(y);
    Sample* out = band.out.row<Sample>(y);
    const Upcoming<Sample> upcoming(band, y);
    for (int x = 0; x < width; x += kLanes<uint16_t>) {
      upcoming.prefetch(x);
      const auto centre = load_as<uint16_t>(in + x);
      const auto sum = load_as<uint16_t>(sums + x);
      const auto shortfall = hn::SaturatedSub(sum, centre * area);
      const auto size = hn::ShiftLeftSame(hn::SaturatedSub(centre * area, sum) | shortfall, headroom);
      const auto product = hn::MulHigh(hn::SaturatedSub(size, threshold), multiplier);
      const auto change = hn::ShiftRightSame(hn::SaturatedAdd(product, half), fraction);
      const auto result = hn::IfThenElse(shortfall == splat<uint16_t>(0), centre + change, centre - change);
      store_samples(hn::BitCast(di, result), splat(static_cast<int16_t>(white)), out + x);
    }
    limit_halos<Sample>(band, y);
  }
}

struct Uniform {
  Uniform(const Plane& /*plane*/, const SpatialSettings& /*settings*/, int /*top*/, SpatialSharpener::Scratch&) {}
  static double unit() { return 1; }
  Uniform next_row() const { return *this; }
};

template <typename Sample, typename Sum, typename Weight>
void sharpen_in_floats(const Band& band) {
  BoxSums<Sample, Sum> boxes(band.in, band.settings.radius, band.top, band.scratch.columns, band.scratch.sums);
  Weight weight(band.in, band.settings, band.top, band.scratch);
  const int width = band.in.width();
  const int white = band.in.format().max_value();
  const auto area = splat<int32_t>(band.settings.window_area());
  const auto threshold = splat(static_cast<float>(band.threshold()));
  const bool thresholded = band.settings.threshold > 0;
  const auto gain = splat(static_cast<float>(band.gain()));
  const ScaledLog adaptive_gain(band.gain() / 2, weight.unit());

  for (int y = band.top; y < band.bottom; ++y) {
    const Sum* sums = boxes.next();
    const auto weights = weight.next_row();
    const Sample* in = band.in.row<Sample>(y);
    Sample* out = band.out.row<Sample>(y);
    const auto change_at = [&](int x) WHET_INLINE_LAMBDA {
      const auto centre = load_as<int32_t>(in + x);
      const auto sum = load_as<int32_t>(sums + x);
      const auto excess = centre * area - sum;
      auto detail = hn::ConvertTo(Tag<float>(), excess);
      if (thresholded) detail = shrink(detail, threshold);
      if constexpr (std::is_same_v<Weight, Uniform>) {
        return rounded_product(detail, gain);
      } else {
        return rounded_product(detail, adaptive_gain(weights.activity(x, {centre, sum, excess})));
      }
    };
    const Upcoming<Sample> upcoming(band, y);
    // A change is added one step after it is begun, so that its long chain of operations has time to finish.
    constexpr int kStep = 2 * kLanes<float>;
    RoundedChange first = change_at(0);
    RoundedChange second = change_at(kLanes<float>);
    int x = 0;
    for (; x + kStep < width; x += kStep) {
      upcoming.prefetch(x);
      const RoundedChange next_first = change_at(x + kStep);
      const RoundedChange next_second = change_at(x + kStep + kLanes<float>);
      add_changes(in + x, first, second, white, out + x);
      first = next_first;
      second = next_second;
    }
    add_changes(in + x, first, second, white, out + x);
    limit_halos<Sample>(band, y);
  }
}

// The same for 8-bit samples whose window sums fit in int16_t. Only the weight and its product need wider lanes.
template <typename Weight>
void sharpen_in_pairs(const Band& band) {
  const Tag<float> df;
  const Tag<int16_t> di;
  const hn::Rebind<uint8_t, Tag<int16_t>> bytes;
  BoxSums<uint8_t, uint16_t> boxes(band.in, band.settings.radius, band.top, band.scratch.columns, band.scratch.sums);
  Weight weight(band.in, band.settings, band.top, band.scratch);
  const int width = band.in.width();
  const auto area = splat(static_cast<int16_t>(band.settings.window_area()));
  const auto threshold = splat(static_cast<float>(band.threshold()));
  const bool thresholded = band.settings.threshold > 0;
  const ScaledLog adaptive_gain(band.gain() / 2, weight.unit());
  const auto scaled = [&](Vector<int32_t> excess, Vector<float> activity) WHET_INLINE_LAMBDA {
    auto detail = hn::ConvertTo(df, excess);
    if (thresholded) detail = shrink(detail, threshold);
    return hn::BitCast(di, rounded_product(detail, adaptive_gain(activity)).plus_offset);
  };

  for (int y = band.top; y < band.bottom; ++y) {
    const uint16_t* sums = boxes.next();
    const auto weights = weight.next_row();
    const uint8_t* in = band.in.row<uint8_t>(y);
    uint8_t* out = band.out.row<uint8_t>(y);
    const Upcoming<uint8_t> upcoming(band, y);
    // Activity is measured one step ahead, which halves the chain of operations that each step waits for.
    auto activity = weights.activity(0, load_as<int16_t>(sums));
    for (int x = 0; x < width; x += kLanes<int16_t>) {
      upcoming.prefetch(x);
      const auto next = weights.activity(x + kLanes<int16_t>, load_as<int16_t>(sums + x + kLanes<int16_t>));
      const auto centre = load_as<int16_t>(in + x);
      const auto excess = widened(centre * area - load_as<int16_t>(sums + x));
      const auto change = even_lanes_of(scaled(excess.even, activity.even), scaled(excess.odd, activity.odd));
      hn::StoreU(hn::DemoteTo(bytes, centre + change), bytes, out + x);
      activity = next;
    }
    limit_halos<uint8_t>(band, y);
  }
}

template <typename Sample, typename Sum>
void sharpen_with_sums(const Band& band) {
  constexpr bool kNarrow = sizeof(Sum) == 2;
  const std::int64_t white = band.in.format().max_value();
  if (band.settings.weight == DetailWeight::kSobel) {
    sharpen_in_floats<Sample, Sum, EdgeStrength<Sample>>(band);
  } else if (band.settings.weight == DetailWeight::kUniform) {
    if constexpr (kNarrow) {
      sharpen_in_fixed_point<Sample>(band);
    } else {
      sharpen_in_floats<Sample, Sum, Uniform>(band);
    }
  } else if (band.settings.window_area() * white * white <= std::numeric_limits<int32_t>::max()) {
    sharpen_in_floats<Sample, Sum, Variance<Sample, Sum, int32_t>>(band);
  } else if constexpr (!kNarrow && sizeof(Sample) == 2) {  // nothing else has squares that large
    sharpen_in_floats<Sample, Sum, Variance<Sample, Sum, double>>(band);
  }
}

void sharpen_band(const SpatialSettings& settings, const Plane& in, Plane& out, int top, int bottom,
                  SpatialSharpener::Scratch& scratch) {
  const Band band{settings, in, out, top, bottom, scratch};
  // Above 10 bits, fixed point would have no fraction bit left to round with.
  const bool narrow = in.depth() <= 10 && settings.window_area() * in.format().max_value() <= 0xFFFF;
  if (in.depth() > 8) {
    (narrow ? sharpen_with_sums<uint16_t, uint16_t> : sharpen_with_sums<uint16_t, int32_t>)(band);
  } else if (settings.weight != DetailWeight::kUniform && settings.radius <= kMaxPairedRadius) {
    (settings.weight == DetailWeight::kSobel ? sharpen_in_pairs<PairedEdgeStrength>
                                             : sharpen_in_pairs<PairedVariance>)(band);
  } else {
    (narrow ? sharpen_with_sums<uint8_t, uint16_t> : sharpen_with_sums<uint8_t, int32_t>)(band);
  }
}

}  // namespace
}  // namespace whet::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace whet {

HWY_EXPORT(sharpen_band);

void SpatialSharpener::run(const SpatialSettings& settings, const Plane& in, Plane& out) {
  parallel_rows(RowBands(in.height(), settings.radius), scratch_, [&](int top, int bottom, Scratch& scratch) {
    HWY_DYNAMIC_DISPATCH(sharpen_band)(settings, in, out, top, bottom, scratch);
  });
}

}  // namespace whet
#endif
