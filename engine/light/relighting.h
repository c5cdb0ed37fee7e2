// A correction as the numbers that the processor's code and the shaders both apply to a frame.
#pragma once

#include <array>

#include "core/colour_matrix.h"
#include "light/correction.h"

namespace whet::light {

// A raised signal is linear up to here. From here it bends, so that what was white is white again and nothing clips.
inline constexpr float kKnee = 0.75F;

// Below this luma the gain fades to 1. What a camera leaves there is its own offset, and black stays black.
inline constexpr float kToe = 0.025F;

// Shade is no deeper than the exposed luma is below this, so a window is never lifted and can have no halo.
inline constexpr float kHighlight = 0.8F;

// For each pixel, in this order: to RGB; each channel times its balance; all three times the gain, and over the
// shade's illumination; back to code values. Subsampled chroma is the mean of its pixels' results.
struct Relighting {
  int depth = 8;  // of the result
  ColourMatrix to_rgb{};
  ColourMatrix to_codes{};
  std::array<float, 3> balance{};
  float gain = 1;    // at least 1: it is the balance that darkens
  float dither = 0;  // from peak to peak, in the result's code values
  Grid<Shade> shade{};
};

Relighting plan_relighting(const Correction& correction, const Frame& frame, int depth);

// From −½ to ½. Every row and every column has each of its 16 values.
inline constexpr int kDitherPeriod = 16;
constexpr float dither_at(int x, int y) {
  return (static_cast<float>((7 * (x % kDitherPeriod) + 5 * (y % kDitherPeriod)) % kDitherPeriod) + 0.5F) /
             kDitherPeriod -
         0.5F;
}

}  // namespace whet::light
