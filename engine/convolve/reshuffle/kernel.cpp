#include "convolve/reshuffle/kernel.h"

#include <cmath>
#include <numbers>
#include <numeric>

namespace whet {
namespace {

using std::numbers::pi;

double sinc(double x) { return x == 0 ? 1 : std::sin(pi * x) / (pi * x); }

// Samples profile(u, v), with u along the angle and v across it.
template <typename Profile>
Kernel sampled(int size, double degrees, const Profile& profile) {
  const double cosine = std::cos(degrees * pi / 180);
  const double sine = std::sin(degrees * pi / 180);
  Kernel kernel{.width = size, .height = size};
  for (int y = -size / 2; y <= size / 2; ++y) {
    for (int x = -size / 2; x <= size / 2; ++x) {
      // Snapping makes taps that are equal or zero on paper exactly so.
      constexpr double kSteps = 0x1p32;
      kernel.taps.push_back(std::round(profile(x * cosine - y * sine, x * sine + y * cosine) * kSteps) / kSteps);
    }
  }
  return kernel;
}

Kernel unscaled(KernelShape shape, int size, double sigma, double degrees) {
  const auto bell = [&](double u, double v) { return std::exp(-(u * u + v * v) / (2 * sigma * sigma)); };
  const auto wave = [&](double u, double v) { return bell(u, v) * std::cos(pi * u / (2 * sigma)); };
  switch (shape) {
    case KernelShape::kGaussian:
      return sampled(size, 0, bell);
    case KernelShape::kDisk:
      return sampled(size, 0, [&](double u, double v) { return std::hypot(u, v) <= 3 * sigma ? 1.0 : 0.0; });
    case KernelShape::kSinc:
      return sampled(size, degrees, [&](double u, double v) { return sinc(u / (1 + sigma)) * sinc(v / (1 + sigma)); });
    case KernelShape::kGabor: {
      const double offset = sampled(size, degrees, wave).sum() / sampled(size, 0, bell).sum();
      return sampled(size, degrees, [&](double u, double v) { return wave(u, v) - offset * bell(u, v); });
    }
    case KernelShape::kEdge:
      return sampled(size, degrees, [&](double u, double v) { return u * bell(u, v); });
  }
  return {};
}

}  // namespace

double Kernel::sum() const { return std::accumulate(taps.begin(), taps.end(), 0.0); }

double Kernel::magnitude() const {
  return std::accumulate(taps.begin(), taps.end(), 0.0, [](double total, double tap) { return total + std::abs(tap); });
}

bool Kernel::sums_to_zero() const { return std::abs(sum()) <= 1e-6 * magnitude(); }

Kernel shaped_kernel(KernelShape shape, int size, double sigma, double degrees) {
  Kernel kernel = unscaled(shape, size, sigma, degrees);
  const bool balanced = shape == KernelShape::kGabor || shape == KernelShape::kEdge;
  const double scale = balanced ? kernel.magnitude() / 2 : kernel.sum();
  for (double& tap : kernel.taps) tap /= scale;
  return kernel;
}

Kernel spread_over_frames(const Kernel& slice, int frames) {
  Kernel volume{.width = slice.width, .height = slice.height, .frames = frames};
  const double shares = frames * (frames + 1) / 2.0;
  for (int share = frames; share > 0; --share) {
    for (const double tap : slice.taps) volume.taps.push_back(tap * share / shares);
  }
  return volume;
}

}  // namespace whet
