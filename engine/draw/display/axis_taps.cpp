#include "draw/display/axis_taps.h"

#include <algorithm>
#include <cmath>

#include "core/aligned.h"

namespace whet {
namespace {

// Less of a sample than this is rounding error, and would cost a tap.
constexpr double kSliver = 1e-6;

struct Footprint {
  double from = 0;
  double to = 0;

  int first() const { return static_cast<int>(std::floor(from + kSliver)); }
  int last() const { return std::max(first(), static_cast<int>(std::floor(to - kSliver))); }
};

Footprint footprint_of(const AxisSampling& sampling, int pixel) {
  // A box one sample wide is linear interpolation.
  const double half = (sampling.smooth ? std::max(sampling.step, 1.0) : sampling.step) / 2;
  const double centre = sampling.origin + (pixel + 0.5) * sampling.step;
  return {.from = centre - half, .to = centre + half};
}

}  // namespace

void AxisTaps::plan(const AxisSampling& sampling, int pixels, int samples) {
  count = 1;
  for (int pixel = 0; pixel < pixels; ++pixel) {
    const Footprint footprint = footprint_of(sampling, pixel);
    count = std::max(count, footprint.last() - footprint.first() + 1);
  }
  count = std::min(count, samples);

  const int padded = round_up(pixels, kDisplayTile);
  first.resize(padded);
  weights.assign(static_cast<std::size_t>(padded) * count, 0);
  for (int pixel = 0; pixel < padded; ++pixel) {
    const Footprint footprint = footprint_of(sampling, std::min(pixel, pixels - 1));
    first[pixel] = std::clamp(footprint.first(), 0, samples - count);
    for (int sample = footprint.first(); sample <= footprint.last(); ++sample) {
      const double covered = std::min(footprint.to, sample + 1.0) - std::max<double>(footprint.from, sample);
      const int tap = std::clamp(sample, 0, samples - 1) - first[pixel];
      weights[pixel * count + tap] += static_cast<float>(covered / (footprint.to - footprint.from));
    }
  }
}

}  // namespace whet
