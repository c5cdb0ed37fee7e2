// The constants behind a tile's spectrum.
#pragma once

#include <array>
#include <vector>

namespace whet::restore {

inline constexpr int kTile = 32;  // pixels that the survey judges together
// A spectrum is summed in rings, and then in the sectors of wider rings.
inline constexpr int kRings = 18;
inline constexpr int kWideRings = 4;
inline constexpr int kSectors = 8;
inline constexpr int kLumaFeatures = kRings + kWideRings * kSectors + 17;
inline constexpr int kHalfTile = kTile / 2 + 1;
inline constexpr float kPowerFloor = 0.01F;

struct Frequency {
  int u = 0;
  int v = 0;
};

struct TileTables {
  std::array<float, kTile> cosine{}, sine{}, window{};
  std::array<int, kTile> reversed{};
  std::vector<std::vector<Frequency>> bins;
};

const TileTables& tile_tables();

}  // namespace whet::restore
