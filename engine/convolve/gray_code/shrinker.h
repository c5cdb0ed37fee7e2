// Shrinks and boosts the Walsh–Hadamard projections of every window of a picture, and averages the windows again.
// A window may be a block of several frames, of which the newest is reconstructed.
#pragma once

#include <span>
#include <vector>

#include "core/aligned.h"
#include "core/plane.h"

namespace whet {

inline constexpr int kMaxWalshSize = 16;

struct WalshSettings {
  int size = 4;  // 4, 8 or 16
  double gain = 1;
  double threshold = 0;                         // on orthonormal projections, in 8-bit units
  int kernels = kMaxWalshSize * kMaxWalshSize;  // how many of the sequency snake are treated
  int frames = 1;                               // 1, 2, 4 or 8
};

class WalshShrinker {
 public:
  // A projection c changes by boost·c − cut·clamp(c, ±threshold). Both include the averaging.
  struct Weights {
    float boost = 0;
    float cut = 0;
  };
  struct Plan {
    int size = 0;
    int frames = 1;
    // Responses in time are rounded to a multiple of this, so that a window's sum of them is still exact in a float.
    // It is 1 up to 13 bits.
    float quantum = 1;
    float threshold = 0;
    // Multiplying by it moves an addition to the multiplier, which would otherwise idle while the adder
    // is the bottleneck. The compiler must not know its value.
    float one = 1;
    std::vector<Weights> weights;  // by the α-index across, then by sequency down
  };
  // One thread's buffers.
  struct Scratch {
    AlignedVector<float> blocks;
    AlignedVector<float> delays;
  };

  void prepare(const WalshSettings& settings, const PlaneFormat& format);
  // `recent` has a plane for each frame, newest first. `out` is a fresh plane of the same format.
  void run(std::span<const Plane> recent, Plane& out);

 private:
  Plan plan_;
  std::vector<Scratch> scratch_;
};

}  // namespace whet
