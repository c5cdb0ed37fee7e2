#include "metrics/fidelity.h"

#include <algorithm>
#include <cmath>
#include <span>

#include "core/error.h"
#include "core/parallel.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "metrics/fidelity.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "simd/lanes-inl.h"

// SSIM is written here in the pictures' sum s and difference d. That takes four blurs instead of five, and
// what tells the pictures apart is never the small difference of large numbers:
//   SSIM = (μs² − μd² + 2·C1) / (μs² + μd² + 2·C1) · (σs² − σd² + 2·C2) / (σs² + σd² + 2·C2)

HWY_BEFORE_NAMESPACE();
namespace whet::HWY_NAMESPACE {
namespace {

using Floats = Vector<float>;
constexpr int kWindow = FidelityMeter::kWindow;
constexpr int kWidth = kLanes<float>;
constexpr float kMiddleSum = 256;  // taken off each sum, to keep its square small

std::array<float, kWindow> gaussian_window() {
  constexpr double kSigma = 1.5;
  const auto bell = [](int tap) { return std::exp(-std::pow((tap - (kWindow - 1) / 2.0) / kSigma, 2) / 2); };
  double total = 0;
  for (int tap = 0; tap < kWindow; ++tap) total += bell(tap);
  std::array<float, kWindow> weights{};
  for (int tap = 0; tap < kWindow; ++tap) weights[tap] = static_cast<float>(bell(tap) / total);
  return weights;
}

HWY_INLINE double total_of(Floats values) { return hn::GetLane(hn::SumOfLanes(Tag<float>(), values)); }

HWY_INLINE Floats first_lanes(Floats values, int count) {
  return count >= kWidth ? values : hn::IfThenElseZero(hn::FirstN(Tag<float>(), count), values);
}

void read_levels(const Plane& plane, int y, float* levels) {
  const int width = plane.width();
  const Floats unit = splat(1.0F / static_cast<float>(plane.format().scale()));
  if (plane.depth() > 8) {
    const auto* samples = plane.row<std::uint16_t>(y);
    for (int x = 0; x < width; x += kWidth) store(load_as<float>(samples + x) * unit, levels + x);
  } else {
    const auto* samples = plane.row<std::uint8_t>(y);
    for (int x = 0; x < width; x += kWidth) store(load_as<float>(samples + x), levels + x);
  }
}

// Replaces two rows with their sum and their difference, and returns the squared error.
double mix_rows(float* sums, float* differences, int width) {
  Floats squares = splat(0.0F);
  for (int x = 0; x < width; x += kWidth) {
    const Floats first = load_as<float>(sums + x);
    const Floats second = load_as<float>(differences + x);
    const Floats difference = first_lanes(first - second, width - x);
    store(first + second - splat(kMiddleSum), sums + x);
    store(difference, differences + x);
    squares = hn::MulAdd(difference, difference, squares);
  }
  return total_of(squares);
}

class Similarity {
 public:
  Similarity(int width, FidelityMeter::Scratch& scratch) : width_(width) {
    for (std::size_t moment = 0; moment < moments_.size(); ++moment) {
      moments_[moment] = scratch.moments[moment].as<float>(width);
    }
  }

  // The total over the windows that end on row `y` of the rings.
  double of_row(int y, FidelityMeter::Scratch& scratch) const {
    blur_down(scratch.sums, y, moments_[0], moments_[1]);
    blur_down(scratch.differences, y, moments_[2], moments_[3]);
    const Floats c1 = splat(2 * 2.55F * 2.55F);
    const Floats c2 = splat(2 * 7.65F * 7.65F);
    const int windows = width_ - kWindow + 1;
    Floats total = splat(0.0F);
    for (int x = 0; x < windows; x += kWidth) {
      const Floats centred = blur_across(moments_[0] + x);
      const Floats sum = centred + splat(kMiddleSum);
      const Floats gap = blur_across(moments_[2] + x);
      const Floats level = hn::MulAdd(sum, sum, c1);
      const Floats spread = hn::NegMulAdd(centred, centred, blur_across(moments_[1] + x)) + c2;
      const Floats gap_spread = hn::NegMulAdd(gap, gap, blur_across(moments_[3] + x));
      const Floats alike = hn::NegMulAdd(gap, gap, level) * (spread - gap_spread);
      total += first_lanes(alike / (hn::MulAdd(gap, gap, level) * (spread + gap_spread)), windows - x);
    }
    return total_of(total);
  }

 private:
  void blur_down(std::array<PaddedRow, kWindow>& ring, int y, float* means, float* squares) const {
    std::array<const float*, kWindow> rows{};
    for (int tap = 0; tap < kWindow; ++tap) rows[tap] = ring[(y + 1 + tap) % kWindow].as<float>(width_);
    for (int x = 0; x < width_; x += kWidth) {
      Floats mean = splat(0.0F);
      Floats square = splat(0.0F);
#pragma GCC unroll 11
      for (int tap = 0; tap < kWindow; ++tap) {
        const Floats value = load_as<float>(rows[tap] + x);
        const Floats weighted = value * splat(weights_[tap]);
        mean += weighted;
        square = hn::MulAdd(weighted, value, square);
      }
      store(mean, means + x);
      store(square, squares + x);
    }
  }

  HWY_INLINE Floats blur_across(const float* first) const {
    Floats mean = load_as<float>(first + kWindow / 2) * splat(weights_[kWindow / 2]);
#pragma GCC unroll 5
    for (int tap = 0; tap < kWindow / 2; ++tap) {
      const Floats pair = load_as<float>(first + tap) + load_as<float>(first + kWindow - 1 - tap);
      mean = hn::MulAdd(pair, splat(weights_[tap]), mean);
    }
    return mean;
  }

  int width_;
  std::array<float, kWindow> weights_ = gaussian_window();
  std::array<float*, 4> moments_{};  // column means of s, s², d and d²
};

void measure_band(const Plane& luma, const Plane& reference, int top, int bottom, FidelityMeter::Scratch& scratch,
                  std::span<FidelityMeter::RowTotals> totals) {
  const int width = luma.width();
  const Similarity similarity(width, scratch);
  for (int y = std::max(0, top - kWindow + 1); y < bottom; ++y) {
    auto* sums = scratch.sums[y % kWindow].as<float>(width);
    auto* differences = scratch.differences[y % kWindow].as<float>(width);
    read_levels(luma, y, sums);
    read_levels(reference, y, differences);
    const double squared_error = mix_rows(sums, differences, width);
    if (y >= top) totals[y] = {squared_error, y >= kWindow - 1 ? similarity.of_row(y, scratch) : 0};
  }
}

}  // namespace
}  // namespace whet::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace whet {

HWY_EXPORT(measure_band);

Fidelity FidelityMeter::measure(const Plane& luma, const Plane& reference) {
  if (luma.width() != reference.width() || luma.height() != reference.height()) {
    throw Error("the reference is {}x{} and the picture {}x{}; use a clean copy of the same size", reference.width(),
                reference.height(), luma.width(), luma.height());
  }
  rows_.resize(luma.height());
  parallel_rows(RowBands(luma.height(), 10), scratch_, [&](int top, int bottom, Scratch& scratch) {
    HWY_DYNAMIC_DISPATCH(measure_band)(luma, reference, top, bottom, scratch, rows_);
  });
  RowTotals total;
  for (const RowTotals& row : rows_) {
    total.squared_error += row.squared_error;
    total.similarity += row.similarity;
  }
  const double peak_energy = 255.0 * 255 * luma.width() * luma.height();
  const double windows = static_cast<double>(std::max(0, luma.width() - kWindow + 1)) * (luma.height() - kWindow + 1);
  return {.psnr = total.squared_error > 0 ? std::min(kHighestPsnr, 10 * std::log10(peak_energy / total.squared_error))
                                          : kHighestPsnr,
          .ssim = windows > 0 ? total.similarity / windows : 0};
}

}  // namespace whet
#endif
