// The constants behind a tile's spectrum.
#pragma once

#include <array>
#include <vector>

#include "restore/picture.h"

namespace whet::restore {

inline constexpr int kLumaFeatures = 67;
inline constexpr int kHalfTile = kTile / 2 + 1;
inline constexpr float kPowerFloor = 0.01F;

struct Frequency {
  int u = 0;
  int v = 0;
};

struct TileTables {
  std::array<float, kTile> cosine{}, sine{}, window{};
  std::array<int, kTile> reversed{};
  std::vector<std::vector<Frequency>> bins;  // 18 rings, then 8 sectors of each of 4 wider rings
};

const TileTables& tile_tables();

}  // namespace whet::restore
