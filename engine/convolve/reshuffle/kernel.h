// A kernel of any outline, within one frame or over several, and the built-in shapes.
#pragma once

#include <array>
#include <cstdint>
#include <string_view>
#include <vector>

namespace whet {

inline constexpr int kMaxKernelSide = 255;
inline constexpr int kMaxKernelFrames = 9;
// A narrower shape would fall between the taps.
inline constexpr double kLeastKernelSigma = 0.3;

// Both sides are odd. Taps outside the outline are 0.
struct Kernel {
  int width = 0;
  int height = 0;
  std::vector<double> taps;  // a slice for each frame, newest first, and each in reading order
  int frames = 1;

  double at(int column, int row, int frame = 0) const {
    return taps[(static_cast<std::size_t>(frame) * height + row) * width + column];
  }
  double sum() const;
  // The sum of the taps' absolute values.
  double magnitude() const;
  // Allows for coefficients that were rounded when they were written down.
  bool sums_to_zero() const;

  bool operator==(const Kernel&) const = default;
};

enum class KernelShape : std::uint8_t { kGaussian, kDisk, kSinc, kGabor, kEdge };

// In the order of the enumeration.
inline constexpr std::array<std::string_view, 5> kKernelShapeNames{"gaussian", "disk", "sinc", "gabor", "edge"};

// The first three shapes sum to 1. The others sum to 0, and their positive taps to 1.
// `degrees` turns the shape anticlockwise.
Kernel shaped_kernel(KernelShape shape, int size, double sigma, double degrees = 0);

// Shares a kernel of one slice among N frames, in the ratio N, N − 1, … 1 from the newest back. Its sum stays.
Kernel spread_over_frames(const Kernel& slice, int frames);

}  // namespace whet
