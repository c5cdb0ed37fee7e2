// The standard deviation of a picture's noise, from its smoothest parts. Use it through readings.h.
#pragma once

#include <cstdint>
#include <vector>

#include "core/plane.h"
#include "simd/padded_row.h"

namespace whet {

class NoiseMeter {
 public:
  struct Block {
    std::int32_t response = 0;  // the sum of the mask's magnitudes
    std::int32_t level = 0;     // the sum of the samples along its top row
  };

  // In 8-bit levels.
  double measure(const Plane& luma);

 private:
  std::vector<PaddedRow> scratch_;
  std::vector<Block> blocks_;
  std::vector<std::int32_t> responses_;
};

}  // namespace whet
