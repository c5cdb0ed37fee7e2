// Arithmetic on signed 16-bit lanes. Highway includes this file once for each instruction set.
#if defined(WHET_SIMD_FIXED_POINT_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef WHET_SIMD_FIXED_POINT_INL_H
#undef WHET_SIMD_FIXED_POINT_INL_H
#else
#define WHET_SIMD_FIXED_POINT_INL_H
#endif

#include <algorithm>
#include <array>
#include <cstdint>

#include "simd/lanes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace whet::fixed_point::HWY_NAMESPACE {

using namespace whet::HWY_NAMESPACE;

using Words = Vector<std::int16_t>;
inline constexpr Tag<std::int16_t> kWords;
inline constexpr int kWordLanes = kLanes<std::int16_t>;

HWY_INLINE Words words(int value) { return splat(static_cast<std::int16_t>(value)); }
HWY_INLINE Words load(const std::int16_t* source) { return hn::LoadU(kWords, source); }
HWY_INLINE Words midpoint(Words a, Words b) { return hn::ShiftRight<1>(a + b); }

// A factor between -1 and 1, as MulFixedPoint15 takes it.
constexpr std::int16_t fraction(double factor) {
  return static_cast<std::int16_t>(std::clamp(factor * 32768 + (factor < 0 ? -0.5 : 0.5), -32767.0, 32767.0));
}
HWY_INLINE Words times(Words values, double factor) { return hn::MulFixedPoint15(values, words(fraction(factor))); }

// The lanes of `even` and `odd` in turn, over two vectors.
template <typename D, typename V>
HWY_INLINE std::array<V, 2> interleaved(D d, V even, V odd) {
  const V low = hn::InterleaveLower(d, even, odd), high = hn::InterleaveUpper(d, even, odd);
  if constexpr (sizeof(V) <= 16) {
    return {low, high};
  } else if constexpr (sizeof(V) == 32) {
    return {hn::ConcatLowerLower(d, high, low), hn::ConcatUpperUpper(d, high, low)};
  } else {
#if HWY_ARCH_X86 && HWY_TARGET <= HWY_AVX3
    // Highway has no permutation of two vectors.
    const auto blocks = [&](long long first) WHET_INLINE_LAMBDA {
      const __m512i order =
          _mm512_setr_epi64(first, first + 1, first + 8, first + 9, first + 2, first + 3, first + 10, first + 11);
      return V{_mm512_permutex2var_epi64(low.raw, order, high.raw)};
    };
    return {blocks(0), blocks(4)};
#endif
  }
}

// Two channels of a pixel in each lane.
using Pairs = Vector<std::int32_t>;
inline constexpr Tag<std::int32_t> kPairs;
inline constexpr int kPairLanes = kLanes<std::int32_t>;

HWY_INLINE Words load_pairs(const std::int32_t* source) { return hn::BitCast(kWords, hn::LoadU(kPairs, source)); }
HWY_INLINE void store_pairs(Words values, std::int32_t* out) { hn::StoreU(hn::BitCast(kPairs, values), kPairs, out); }

// Clamps to 16 bits. Both steps work within blocks of 128 bits, so the pixels come out in order.
HWY_INLINE Words paired(Pairs first, Pairs second) {
  HWY_ALIGN static constexpr std::array<std::uint8_t, 16> kInTurn{0, 1, 8, 9, 2, 3, 10, 11, 4, 5, 12, 13, 6, 7, 14, 15};
  const auto order = hn::LoadDup128(Tag<std::uint8_t>(), kInTurn.data());
  return hn::TableLookupBytes(hn::ReorderDemote2To(kWords, first, second), hn::BitCast(kWords, order));
}

}  // namespace whet::fixed_point::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
