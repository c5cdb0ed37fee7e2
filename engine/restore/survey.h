// Gathers evidence of blur and noise from a lattice of tiles. scripts/restore_fit/features.py is its twin.
#pragma once

#include <array>
#include <optional>
#include <vector>

#include "core/aligned.h"
#include "core/plane.h"
#include "restore/model.h"

namespace whet::restore {

// A mean of several frames' evidence is evidence too.
struct Evidence {
  // The tiles' pooled opinions, then the cepstrum.
  std::array<float, kHeads * kOpinions + kLags> findings{};
  // The share of samples that lie smoothly between their neighbours. Noise of 3 levels leaves under a tenth.
  float calm = 0;
};

class Survey {
 public:
  // Empty if the region is too small to hold a tile.
  std::optional<Evidence> run(const Plane& plane, const Rect& region);

 private:
  std::vector<AlignedVector<float>> scratch_;
  AlignedVector<float> sums_;
};

}  // namespace whet::restore
