// ICC profiles, made and applied with Little CMS. These throw Error if it is missing.
#pragma once

#include <optional>

#include "core/frame.h"
#include "media/stills/bytes.h"

namespace whet {

// For a format that can state its colours only so. Empty where they are near enough to sRGB, and for HDR.
ByteVector profile_for(const Colour& colour);

// If the profile is for linear light: its twin for the same light under sRGB's curve.
std::optional<ByteVector> with_srgb_curve(ByteSpan bytes);

// Fills `rgb` with the look of cyan, magenta, yellow and black. Without a usable profile the inks are taken for ideal.
void render_inks(std::span<const Plane, 4> inks, ByteSpan profile, std::span<Plane, 3> rgb);

}  // namespace whet
