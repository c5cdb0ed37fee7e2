// Vectors of complex numbers, whose real and imaginary parts alternate. Included once for each instruction set.
#if defined(WHET_CONVOLVE_BAND_COMPLEX_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef WHET_CONVOLVE_BAND_COMPLEX_INL_H
#undef WHET_CONVOLVE_BAND_COMPLEX_INL_H
#else
#define WHET_CONVOLVE_BAND_COMPLEX_INL_H
#endif

#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace whet::band::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;
using Floats = hn::CappedTag<float, 16>;
using Vector = hn::Vec<Floats>;

inline constexpr Floats kD;
inline constexpr int kFloats = hn::MaxLanes(kD);
inline constexpr int kComplex = kFloats / 2;

HWY_INLINE Vector swapped(Vector v) { return hn::Reverse2(kD, v); }
HWY_INLINE Vector conjugate(Vector v) { return hn::Xor(v, hn::OddEven(hn::SignBit(kD), hn::Zero(kD))); }
HWY_INLINE Vector times_i(Vector v) { return swapped(conjugate(v)); }

// A complex number laid out for multiplying by.
struct Factor {
  Vector real;       // twice
  Vector imaginary;  // negated, and as it is
};

HWY_INLINE Factor factor_of(Vector v) {
  return {hn::DupEven(v), hn::Xor(hn::DupOdd(v), hn::OddEven(hn::Zero(kD), hn::SignBit(kD)))};
}
HWY_INLINE Vector times(Vector v, const Factor& by) { return hn::MulAdd(swapped(v), by.imaginary, v * by.real); }

}  // namespace whet::band::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
