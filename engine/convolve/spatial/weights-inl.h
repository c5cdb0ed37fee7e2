// The weights that make sharpening adaptive. Both are ½·ln(max(activity / unit, 1)), for a measure of activity
// that these classes give a row at a time.
#if defined(WHET_CONVOLVE_WEIGHTS_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef WHET_CONVOLVE_WEIGHTS_INL_H
#undef WHET_CONVOLVE_WEIGHTS_INL_H
#else
#define WHET_CONVOLVE_WEIGHTS_INL_H
#endif

#include <array>
#include <bit>
#include <cmath>
#include <numbers>

#include "convolve/spatial/box_sums-inl.h"
#include "convolve/spatial/sharpener.h"

HWY_BEFORE_NAMESPACE();
namespace whet::HWY_NAMESPACE {

// factor · ln(max(value / unit, 1)). The logarithm is within 1e-4, which moves no result by a seventh of a level.
class ScaledLog {
 public:
  ScaledLog(double factor, double unit) : floor_(std::bit_cast<std::int32_t>(static_cast<float>(unit))) {
    // A least-squares fit to log₂(m) − (m − 1) at Chebyshev nodes, for m from 1 to 2, highest power first.
    constexpr std::array kBend{-0.08001088, 0.63551112, -2.09940228, 3.04961689, -1.50561466};
    const double scale = factor * std::numbers::ln2;
    for (std::size_t term = 0; term < kBend.size(); ++term) bend_[term] = static_cast<float>(scale * kBend[term]);
    bend_.back() -= static_cast<float>(scale * (kExponentBias + std::log2(unit)));
    slope_ = static_cast<float>(std::ldexp(scale, -kMantissaBits));
  }

  // Read as a number, a float's bits are its logarithm in straight segments. Its mantissa gives the bend.
  HWY_INLINE Vector<float> operator()(Vector<float> value) const {
    const Tag<std::int32_t> di;
    const Tag<float> df;
    const auto bits = hn::Max(hn::BitCast(di, value), splat(floor_));
    const auto mantissa =
        hn::BitCast(df, hn::OrAnd(hn::BitCast(di, splat(1.0F)), bits, splat((1 << kMantissaBits) - 1)));
    auto bend = splat(bend_[0]);
#pragma GCC unroll 4
    for (std::size_t term = 1; term < bend_.size(); ++term) bend = hn::MulAdd(bend, mantissa, splat(bend_[term]));
    return hn::MulAdd(hn::ConvertTo(df, bits), splat(slope_), bend);
  }

 private:
  static constexpr int kMantissaBits = 23;
  static constexpr int kExponentBias = 127;

  std::int32_t floor_;
  float slope_ = 0;
  std::array<float, 5> bend_{};
};

// What is known at a vector of samples before its weight.
struct Neighbourhood {
  Vector<std::int32_t> centre;
  Vector<std::int32_t> sum;
  Vector<std::int32_t> excess;  // area · centre − sum
};

// The window's variance, times its area squared. Square is int32_t where a window of white fits in it, and otherwise
// double.
template <typename Sample, typename Sum, typename Square>
class Variance {
 public:
  Variance(const Plane& plane, const SpatialSettings& settings, int top, SpatialSharpener::Scratch& scratch)
      : boxes_(plane, settings.radius, top, scratch.first, scratch.second),
        area_(static_cast<float>(settings.window_area())),
        scale_(plane.format().scale()) {}

  double unit() const { return std::pow(static_cast<double>(area_) * scale_, 2); }

  struct Row {
    const Square* squares;
    float area;

    HWY_INLINE Vector<float> activity(int x, const Neighbourhood& around) const {
      const Tag<float> df;
      if constexpr (std::is_same_v<Square, double>) {
        const hn::Half<Tag<std::int32_t>> half;
        const auto lower = spread(hn::LowerHalf(half, around.sum), x);
        const auto upper = spread(hn::UpperHalf(half, around.sum), x + kLanes<double>);
        return hn::Combine(df, upper, lower);
      } else if constexpr (sizeof(Sum) == 2) {
        // Each product may wrap round, but their difference is at most 2³⁰.
        const auto whole_area = splat(static_cast<std::int32_t>(area));
        return hn::ConvertTo(df, load_as<Square>(squares + x) * whole_area - around.sum * around.sum);
      } else {
        // Squares taken about the centre are small where the variance is, so a float loses nothing below.
        const auto about_centre = load_as<Square>(squares + x) - around.centre * (around.sum - around.excess);
        const auto excess = hn::ConvertTo(df, around.excess);
        return hn::NegMulAdd(excess, excess, hn::ConvertTo(df, about_centre) * splat(area));
      }
    }

    // The same, for half a vector.
    template <typename HalfVector>
    HWY_INLINE auto spread(HalfVector sums, int x) const {
      const auto sum = hn::PromoteTo(Tag<double>(), sums);
      return hn::DemoteTo(hn::Half<Tag<float>>(),
                          hn::NegMulAdd(sum, sum, load_as<double>(squares + x) * splat<double>(area)));
    }
  };

  Row next_row() { return {boxes_.next(), area_}; }

 private:
  BoxSums<Sample, Square, true> boxes_;
  float area_;
  int scale_;
};

// The two Sobel gradients, in the narrowest lanes that hold them.
template <typename Sample>
class SobelGradients {
 public:
  using Lane = std::conditional_t<sizeof(Sample) == 1, std::int16_t, std::int32_t>;

  SobelGradients(const Plane& plane, int top, SpatialSharpener::Scratch& scratch)
      : plane_(plane),
        y_(top),
        smoothed_(scratch.first.as<Lane>(plane.width())),
        differences_(scratch.second.as<Lane>(plane.width())) {}

  // Of their squared magnitude.
  double unit() const { return std::pow(plane_.format().scale() / std::numbers::e, 2); }

  struct Row {
    const Lane* smoothed;
    const Lane* differences;

    HWY_INLINE Vector<Lane> across(int x) const { return tap<2>(smoothed + x - 1) - tap<0>(smoothed + x - 1); }
    HWY_INLINE Vector<Lane> down(int x) const {
      return sum_of_taps<3>(differences + x - 1) + tap<1>(differences + x - 1);
    }
  };

  Row next_row() {
    const int width = plane_.width();
    const Sample* above = plane_.row<Sample>(std::max(y_ - 1, 0));
    const Sample* middle = plane_.row<Sample>(y_);
    const Sample* below = plane_.row<Sample>(std::min(++y_, plane_.height() - 1));
    Lane* smoothed = smoothed_;
    Lane* differences = differences_;
    for (int x = 0; x < width; x += kLanes<Lane>) {
      const auto top = load_as<Lane>(above + x);
      const auto centre = load_as<Lane>(middle + x);
      const auto bottom = load_as<Lane>(below + x);
      store(top + centre + centre + bottom, smoothed + x);
      store(bottom - top, differences + x);
    }
    replicate_ends(smoothed, width, 1);
    replicate_ends(differences, width, 1);
    return {smoothed, differences};
  }

 private:
  const Plane& plane_;
  int y_;
  Lane* smoothed_;
  Lane* differences_;
};

// The squared magnitude of the Sobel pair.
template <typename Sample>
class EdgeStrength {
 public:
  EdgeStrength(const Plane& plane, const SpatialSettings& /*settings*/, int top, SpatialSharpener::Scratch& scratch)
      : gradients_(plane, top, scratch), width_(plane.width()), squares_(scratch.third.as<float>(plane.width())) {}

  double unit() const { return gradients_.unit(); }

  struct Row {
    const float* squares;

    HWY_INLINE Vector<float> activity(int x, const Neighbourhood& /*around*/) const {
      return load_as<float>(squares + x);
    }
  };

  Row next_row() {
    const auto row = gradients_.next_row();
    const int width = width_;
    float* squares = squares_;
    for (int x = 0; x < width; x += kLanes<typename SobelGradients<Sample>::Lane>) {
      store_squares(row.across(x), row.down(x), squares + x);
    }
    return {squares};
  }

 private:
  static HWY_INLINE void store_squares(Vector<std::int32_t> across, Vector<std::int32_t> down, float* squares) {
    store(squared_length(across, down), squares);
  }
  static HWY_INLINE void store_squares(Vector<std::int16_t> across, Vector<std::int16_t> down, float* squares) {
    std::array<std::int16_t, 2 * kLanes<std::int16_t>> pairs;
    hn::StoreInterleaved2(across, down, Tag<std::int16_t>(), pairs.data());
    store(squared_length(load_as<std::int16_t>(pairs.data())), squares);
    store(squared_length(load_as<std::int16_t>(pairs.data() + kLanes<std::int16_t>)), squares + kLanes<float>);
  }

  SobelGradients<Sample> gradients_;
  int width_;
  float* squares_;
};

}  // namespace whet::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
