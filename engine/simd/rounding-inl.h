// Rounds floats to integers. Highway includes this file once for each instruction set.
#if defined(WHET_SIMD_ROUNDING_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef WHET_SIMD_ROUNDING_INL_H
#undef WHET_SIMD_ROUNDING_INL_H
#else
#define WHET_SIMD_ROUNDING_INL_H
#endif

#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace whet::HWY_NAMESPACE {

// A float of this size has a unit of 1, so adding it rounds a smaller one into its low bits.
inline constexpr float kRoundingOffset = 0x1.8p23F;

// For values below 2²² in size. Highway's NearestInt spends four more operations on guarding against overflow.
template <typename V>
HWY_INLINE auto nearest_int(V values) {
  namespace hn = hwy::HWY_NAMESPACE;
  const hn::RebindToSigned<hn::DFromV<V>> whole;
  const V offset = hn::Set(hn::DFromV<V>(), kRoundingOffset);
  return hn::BitCast(whole, values + offset) - hn::BitCast(whole, offset);
}

}  // namespace whet::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
