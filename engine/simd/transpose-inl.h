// Turns a square of vectors on its side, in registers. Highway includes this file once for each instruction set.
#if defined(WHET_SIMD_TRANSPOSE_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef WHET_SIMD_TRANSPOSE_INL_H
#undef WHET_SIMD_TRANSPOSE_INL_H
#else
#define WHET_SIMD_TRANSPOSE_INL_H
#endif

#include <hwy/highway.h>

#include <array>
#include <cstddef>

#include "simd/unrolled.h"

HWY_BEFORE_NAMESPACE();
namespace whet::HWY_NAMESPACE {

// The elements that move are the lanes of `d`, of which a vector has as many as there are vectors.
// Each round brings the even elements to the front, which rotates the bits of an element's index by one.
template <typename D, typename V, std::size_t kSide>
HWY_INLINE void transpose(D d, std::array<V, kSide>& square) {
  namespace hn = hwy::HWY_NAMESPACE;
  WHET_UNROLLED
  for (std::size_t done = 1; done < kSide; done *= 2) {
    std::array<V, kSide> next;
    WHET_UNROLLED
    for (std::size_t at = 0; at < kSide / 2; ++at) {
      const auto low = hn::BitCast(d, square[2 * at]);
      const auto high = hn::BitCast(d, square[2 * at + 1]);
      next[at] = hn::BitCast(hn::DFromV<V>(), hn::ConcatEven(d, high, low));
      next[at + kSide / 2] = hn::BitCast(hn::DFromV<V>(), hn::ConcatOdd(d, high, low));
    }
    WHET_UNROLLED
    for (std::size_t at = 0; at < kSide; ++at) square[at] = next[at];
  }
}

}  // namespace whet::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
