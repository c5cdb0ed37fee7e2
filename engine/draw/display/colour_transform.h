// How a frame's code values become the red, green and blue of an ordinary screen.
#pragma once

#include <array>

#include "core/colour_matrix.h"
#include "core/frame.h"

namespace whet {

inline constexpr int kLightTableSize = 4096;
using LightTable = std::array<float, kLightTableSize>;

// HDR light up to this part of reference white (203 cd/m², ITU-R BT.2408) is shown as it is.
// Brighter light rolls off towards the screen's white.
inline constexpr float kToneKnee = 0.25F;

struct ColourTransform {
  ColourMatrix matrix{};  // from code values to R', G' and B'

  // The rest is for HDR and wide gamuts, which must pass through linear light. Otherwise it is null.
  const LightTable* to_light = nullptr;  // indexed by the signal; reference white is 1
  std::array<std::array<float, 3>, 3> gamut{};
  bool tone_mapped = false;
};

ColourTransform colour_transform_for(const Frame& frame);

// The screen's code value, from 0 to 255, indexed by the square root of light.
const LightTable& screen_code_table();

}  // namespace whet
