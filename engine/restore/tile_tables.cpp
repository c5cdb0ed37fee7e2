#include "restore/tile_tables.h"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace whet::restore {
namespace {

constexpr std::array<double, kWideRings + 1> kWideRingEdges{2.5, 5.5, 8.5, 12.5, 17.5};
constexpr double kPi = std::numbers::pi;

void add_to_bins(Frequency frequency, std::vector<std::vector<Frequency>>& bins) {
  const int signed_v = frequency.v < kTile / 2 ? frequency.v : frequency.v - kTile;
  const double radius = std::hypot(frequency.u, signed_v);
  if (radius == 0) return;
  const long ring = radius < 19 ? std::min(std::lround(radius) - 1, kRings - 2L) : kRings - 1;
  bins[ring].push_back(frequency);
  if (radius < kWideRingEdges.front() || radius > kWideRingEdges.back()) return;
  const long wide_ring = std::ranges::upper_bound(kWideRingEdges, radius) - kWideRingEdges.begin() - 1;
  const long sector = (std::lround(std::atan2(signed_v, frequency.u) / kPi * kSectors) + kSectors) % kSectors;
  bins[kRings + wide_ring * kSectors + sector].push_back(frequency);
}

TileTables make_tables() {
  TileTables tables;
  tables.bins.resize(kRings + kWideRings * kSectors);
  for (int index = 0; index < kTile; ++index) {
    tables.cosine[index] = static_cast<float>(std::cos(2 * kPi * index / kTile));
    tables.sine[index] = static_cast<float>(std::sin(2 * kPi * index / kTile));
    const double hann = std::pow(std::sin(kPi * (index + 0.5) / kTile), 2);
    tables.window[index] = static_cast<float>(hann / std::sqrt(3.0 * kTile / 8));
    tables.reversed[index] = tables.reversed[index / 2] / 2 + index % 2 * kTile / 2;
    for (int u = 0; u < kHalfTile; ++u) add_to_bins({.u = u, .v = index}, tables.bins);
  }
  return tables;
}

}  // namespace

const TileTables& tile_tables() {
  static const TileTables tables = make_tables();
  return tables;
}

}  // namespace whet::restore
