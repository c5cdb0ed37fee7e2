// What `light` does to a picture, in the units of its parameters.
#pragma once

#include <array>

namespace whet::light {

// Light is taken to be the signal to this power, so a gain in light is a gain in the signal too.
inline constexpr float kGamma = 2.2F;

// Coarse grids cover the frame, whatever its shape, in reading order.
inline constexpr int kGridSide = 16;
template <typename Cell>
using Grid = std::array<Cell, static_cast<std::size_t>(kGridSide) * kGridSide>;

// The two cells between whose middles a place lies, along one side of a grid.
struct Between {
  int first = 0;
  int second = 0;
  float share = 0;  // of the second
};
// `place` runs from 0 to 1.
Between between_cells(float place);

// How a place is shaded: its signal is 1 − max(depth − slope · luma, 0) of what it should be. The slope lets one cell
// hold both a dark head and the bright window behind it, so that there is no halo.
struct Shade {
  float depth = 0;
  float slope = 0;

  bool operator==(const Shade&) const = default;
};

struct Correction {
  float exposure = 0;  // stops
  float warmth = 0;    // stops added to red and taken from blue
  float tint = 0;      // stops taken from green
  Grid<Shade> shade{};

  bool operator==(const Correction&) const = default;
};

float signal_gain(float stops);
// For red, green and blue. Together they keep a grey's luminance.
std::array<float, 3> balance_stops(float warmth, float tint);

// `shadows` set by hand, from 0 to 1, for a picture with that luma which is then given that exposure.
Grid<Shade> shade_by_hand(float shadows, const Grid<float>& luma, float exposure);
// The `shadows` that would lift the deepest shade as much.
float shadows_of(const Grid<Shade>& shade);

// `share` of every part's stops.
Correction scaled(Correction correction, float share);

}  // namespace whet::light
