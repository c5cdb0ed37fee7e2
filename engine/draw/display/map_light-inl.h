// A ColourTransform in vector code, for the screen and for SDR exports. Highway includes this file once for each
// instruction set.
#if defined(WHET_DRAW_MAP_LIGHT_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef WHET_DRAW_MAP_LIGHT_INL_H
#undef WHET_DRAW_MAP_LIGHT_INL_H
#else
#define WHET_DRAW_MAP_LIGHT_INL_H
#endif

#include <hwy/highway.h>

#include "draw/display/axis_taps.h"
#include "draw/display/colour_transform.h"
#include "simd/rounding-inl.h"

HWY_BEFORE_NAMESPACE();
namespace whet::HWY_NAMESPACE::screen {

namespace hn = hwy::HWY_NAMESPACE;
using Floats = hn::CappedTag<float, kDisplayTile>;
using Integers = hn::RebindToSigned<Floats>;
using Vector = hn::Vec<Floats>;

HWY_INLINE int lanes() { return static_cast<int>(hn::Lanes(Floats())); }

template <typename Sample>
HWY_INLINE Vector load_samples(const std::byte* samples) {
  const auto narrow = hn::LoadU(hn::Rebind<Sample, Floats>(), reinterpret_cast<const Sample*>(samples));
  return hn::ConvertTo(Floats(), hn::PromoteTo(Integers(), narrow));
}

HWY_INLINE Vector weigh(const float* weights, Vector a, Vector b, Vector c, Vector offset) {
  const Floats d;
  return hn::MulAdd(a, hn::Set(d, weights[0]),
                    hn::MulAdd(b, hn::Set(d, weights[1]), hn::MulAdd(c, hn::Set(d, weights[2]), offset)));
}

HWY_INLINE Vector within_unit(Vector value) { return hn::Clamp(value, hn::Zero(Floats()), hn::Set(Floats(), 1)); }

HWY_INLINE Vector look_up(const LightTable& table, Vector position) {
  const Floats d;
  return hn::GatherIndex(d, table.data(), nearest_int(position * hn::Set(d, kLightTableSize - 1)));
}

// From signals between 0 and 1 to the screen's code values.
HWY_INLINE void map_light(const ColourTransform& colour, const LightTable& codes, Vector& red, Vector& green,
                          Vector& blue) {
  const Floats d;
  const Vector r = look_up(*colour.to_light, red);
  const Vector g = look_up(*colour.to_light, green);
  const Vector b = look_up(*colour.to_light, blue);
  red = weigh(colour.gamut[0].data(), r, g, b, hn::Zero(d));
  green = weigh(colour.gamut[1].data(), r, g, b, hn::Zero(d));
  blue = weigh(colour.gamut[2].data(), r, g, b, hn::Zero(d));
  Vector scale = hn::Set(d, 1);
  if (colour.tone_mapped) {
    // The brightest channel is compressed and the others follow it, which keeps the hue.
    const Vector knee = hn::Set(d, kToneKnee);
    const Vector room = hn::Set(d, 1 - kToneKnee);
    const Vector peak = hn::Max(hn::Max(red, green), hn::Max(blue, knee));
    scale = (knee + room * (peak - knee) / (peak - knee + room)) / peak;
  }
  red = look_up(codes, hn::Sqrt(within_unit(red * scale)));
  green = look_up(codes, hn::Sqrt(within_unit(green * scale)));
  blue = look_up(codes, hn::Sqrt(within_unit(blue * scale)));
}

}  // namespace whet::HWY_NAMESPACE::screen
HWY_AFTER_NAMESPACE();

#endif
