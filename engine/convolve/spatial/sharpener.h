// The three spatial sharpeners of de Villiers. Each adds back a sample's difference from its local mean.
#pragma once

#include <cstdint>
#include <vector>

#include "core/plane.h"
#include "simd/padded_row.h"

namespace whet {

// What multiplies the detail, besides the gain.
enum class DetailWeight : std::uint8_t {
  kUniform,    // 1
  kDeviation,  // ln(max(σ, 1)), with σ the window's standard deviation
  kSobel,      // max(0, 1 + ln g), with g the magnitude of the 3×3 Sobel pair
};

inline constexpr int kMaxSpatialRadius = 64;
inline constexpr double kUnlimitedOvershoot = 255;

// Levels are in 8-bit units at every depth.
struct SpatialSettings {
  DetailWeight weight = DetailWeight::kUniform;
  int radius = 1;
  double gain = 1;  // at most 10
  double threshold = 0;
  double overshoot = kUnlimitedOvershoot;

  int window_area() const { return (2 * radius + 1) * (2 * radius + 1); }
};

class SpatialSharpener {
 public:
  // One thread's rows.
  struct Scratch {
    PaddedRow columns;
    PaddedRow sums;
    PaddedRow first;  // these three are the weight's
    PaddedRow second;
    PaddedRow third;
    PaddedRow darkest;
    PaddedRow brightest;
  };

  // `out` is a fresh plane of the same format.
  void run(const SpatialSettings& settings, const Plane& in, Plane& out);

 private:
  std::vector<Scratch> scratch_;
};

}  // namespace whet
