// Shannon entropies of the top 8 bits of a plane. Use them through sharpness.h.
#pragma once

#include <cstdint>
#include <vector>

#include "core/aligned.h"
#include "core/plane.h"
#include "simd/padded_row.h"

namespace whet {

struct Entropies {
  double single = 0;
  double adjacent = 0;  // the geometric mean over both directions of half the entropy of pairs
};

class EntropyMeter {
 public:
  // One thread's histograms of pairs, which are all zero between frames.
  struct Scratch {
    AlignedVector<std::uint32_t> across;
    AlignedVector<std::uint32_t> down;
    PaddedRow bins_across;
    PaddedRow bins_down;
  };

  Entropies measure(const Plane& luma);

 private:
  std::vector<Scratch> scratch_;
};

}  // namespace whet
