#include "light/correction.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace whet::light {
namespace {

constexpr float kDeepestByHand = 0.65F;  // 3.3 stops

// Each cell from the nine around it.
template <typename Combine>
Grid<float> filtered(const Grid<float>& grid, const Combine& combine) {
  Grid<float> result{};
  for (int y = 0; y < kGridSide; ++y) {
    for (int x = 0; x < kGridSide; ++x) {
      std::array<float, 9> near{};
      for (int i = 0; i < 9; ++i) {
        const int row = std::clamp(y + i / 3 - 1, 0, kGridSide - 1);
        near[i] = grid[row * kGridSide + std::clamp(x + i % 3 - 1, 0, kGridSide - 1)];
      }
      result[y * kGridSide + x] = combine(near);
    }
  }
  return result;
}

}  // namespace

Between between_cells(float place) {
  const float cell = std::clamp(place * kGridSide - 0.5F, 0.0F, kGridSide - 1.0F);
  const int first = static_cast<int>(cell);
  return {.first = first, .second = std::min(first + 1, kGridSide - 1), .share = cell - static_cast<float>(first)};
}

float signal_gain(float stops) { return std::exp2(stops / kGamma); }

std::array<float, 3> balance_stops(float warmth, float tint) {
  const float gained = std::log2(1 + 0.2126F * (std::exp2(warmth) - 1) + 0.7152F * (std::exp2(-tint) - 1) +
                                 0.0722F * (std::exp2(-warmth) - 1));
  return {warmth - gained, -tint - gained, -warmth - gained};
}

Grid<Shade> shade_by_hand(float shadows, const Grid<float>& luma, float exposure) {
  constexpr float kDark = 0.3F;        // an area below this is lifted in full
  constexpr float kLit = 0.6F;         // and one above this not at all
  constexpr float kBrightest = 0.75F;  // nor is any pixel above this
  const auto mean = [](const auto& near) { return std::reduce(near.begin(), near.end()) / 9; };
  // The first mean drops small dark things. The minimum spreads large ones past their outlines, so that the lift is
  // even across an outline.
  const Grid<float> areas = filtered(filtered(filtered(luma, mean), std::ranges::min), mean);
  const float gain = signal_gain(exposure);
  Grid<Shade> shade{};
  std::ranges::transform(areas, shade.begin(), [&](float area) {
    const float depth = shadows * kDeepestByHand * std::clamp((kLit - gain * area) / (kLit - kDark), 0.0F, 1.0F);
    return Shade{.depth = depth, .slope = depth * gain / kBrightest};
  });
  return shade;
}

float shadows_of(const Grid<Shade>& shade) {
  return std::min(std::ranges::max(shade, {}, &Shade::depth).depth / kDeepestByHand, 1.0F);
}

Correction scaled(Correction correction, float share) {
  correction.exposure *= share;
  correction.warmth *= share;
  correction.tint *= share;
  for (Shade& cell : correction.shade) {
    if (cell.depth == 0) continue;
    const float depth = 1 - std::pow(1 - cell.depth, share);
    cell = {.depth = depth, .slope = cell.slope * depth / cell.depth};
  }
  return correction;
}

}  // namespace whet::light
