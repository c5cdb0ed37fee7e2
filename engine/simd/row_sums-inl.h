// Sums of neighbouring elements along a row. Rows are read and written in whole vectors.
#if defined(WHET_SIMD_ROW_SUMS_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef WHET_SIMD_ROW_SUMS_INL_H
#undef WHET_SIMD_ROW_SUMS_INL_H
#else
#define WHET_SIMD_ROW_SUMS_INL_H
#endif

#include "simd/lanes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace whet::HWY_NAMESPACE {

// The vector that begins kOffset elements after `first`. A load that straddles cache lines costs double, so
// neighbouring taps share their loads, and are shifted out of them.
template <int kOffset, typename T>
HWY_INLINE Vector<T> tap(const T* first) {
  constexpr int kBlock = 16 / sizeof(T);  // shifts stay within 128 bits
  constexpr int kShift = kOffset % kBlock;
  const T* block = first + (kOffset - kShift);
  if constexpr (kShift == 0) {
    return load_as<T>(block);
  } else {
    return hn::CombineShiftRightBytes<kShift * sizeof(T)>(Tag<T>(), load_as<T>(block + kBlock), load_as<T>(block));
  }
}

// first[0] + … + first[kTaps − 1], for each lane.
template <int kTaps, typename T>
HWY_INLINE Vector<T> sum_of_taps(const T* first) {
  if constexpr (kTaps == 1) {
    return tap<0>(first);
  } else {
    return sum_of_taps<kTaps - 1>(first) + tap<kTaps - 1>(first);
  }
}

// out[x] = in[x] + … + in[x + kTaps − 1], tap by tap.
template <int kTaps, typename T>
void add_neighbours(const T* in, T* out, int width) {
  for (int x = 0; x < width; x += kLanes<T>) store(sum_of_taps<kTaps>(in + x), out + x);
}

// Each lane plus all those below it.
template <typename T, int kShift = 1>
HWY_INLINE Vector<T> running_total(Vector<T> values) {
  if constexpr (kShift >= kLanes<T>) {
    return values;
  } else {
    using Index = hwy::MakeSigned<T>;
    const Tag<T> d;
    const auto below = hn::IndicesFromVec(d, hn::Iota(Tag<Index>(), kLanes<T> - kShift) & splat<Index>(kLanes<T> - 1));
    const auto has_below = hn::RebindMask(d, hn::Gt(hn::Iota(Tag<Index>(), 0), splat<Index>(kShift - 1)));
    return running_total<T, 2 * kShift>(values + hn::IfThenElseZero(has_below, hn::TableLookupLanes(values, below)));
  }
}

// The same sums for any number of taps, each from the one before. `before` is the sum that begins at in[−1].
template <typename T>
void slide_window(const T* in, T* out, int width, int taps, T before) {
  using Index = hwy::MakeSigned<T>;
  const auto last = hn::IndicesFromVec(Tag<T>(), splat<Index>(kLanes<T> - 1));
  auto carried = splat(before);
  for (int x = 0; x < width; x += kLanes<T>) {
    const auto changes = running_total<T>(load_as<T>(in + x + taps - 1) - load_as<T>(in + x - 1));
    store(carried + changes, out + x);
    carried += hn::TableLookupLanes(changes, last);
  }
}

}  // namespace whet::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
