// Small vector operations that Highway lacks. Like every -inl.h, it is included once for each instruction set.
#if defined(WHET_SIMD_LANES_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef WHET_SIMD_LANES_INL_H
#undef WHET_SIMD_LANES_INL_H
#else
#define WHET_SIMD_LANES_INL_H
#endif

#include <hwy/highway.h>

#include <cstdint>
#include <type_traits>

#include "simd/rounding-inl.h"
#include "simd/unrolled.h"

HWY_BEFORE_NAMESPACE();
namespace whet::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

template <typename T>
using Tag = hn::ScalableTag<T>;
template <typename T>
using Vector = hn::Vec<Tag<T>>;
template <typename T>
inline constexpr int kLanes = static_cast<int>(hn::MaxLanes(Tag<T>()));

template <typename T>
HWY_INLINE Vector<T> splat(T value) {
  return hn::Set(Tag<T>(), value);
}

// A vector of T from elements that are as narrow or narrower, at any address.
template <typename T, typename Source>
HWY_INLINE Vector<T> load_as(const Source* source) {
  const Tag<T> d;
  if constexpr (std::is_same_v<T, Source>) {
    return hn::LoadU(d, source);
  } else if constexpr (std::is_same_v<T, float>) {
    return hn::ConvertTo(d, load_as<std::int32_t>(source));
  } else if constexpr (std::is_same_v<T, double> && sizeof(Source) < sizeof(std::int32_t)) {
    const hn::Rebind<std::int32_t, Tag<T>> whole;
    return hn::PromoteTo(d, hn::PromoteTo(whole, hn::LoadU(hn::Rebind<Source, Tag<T>>(), source)));
  } else if constexpr (sizeof(T) == sizeof(Source)) {
    return hn::BitCast(d, hn::LoadU(Tag<Source>(), source));
  } else {
    return hn::PromoteTo(d, hn::LoadU(hn::Rebind<Source, Tag<T>>(), source));
  }
}

template <typename T>
HWY_INLINE void store(Vector<T> values, T* destination) {
  hn::StoreU(values, Tag<T>(), destination);
}

// Stores signed lanes as samples, clamped between 0 and `white`.
template <typename V, typename Sample>
HWY_INLINE void store_samples(V values, V white, Sample* destination) {
  const hn::DFromV<V> d;
  const hn::Rebind<Sample, decltype(d)> narrow;
  if constexpr (sizeof(hn::TFromV<V>) == sizeof(Sample)) {
    hn::StoreU(hn::BitCast(narrow, hn::Clamp(values, hn::Zero(d), white)), narrow, destination);
  } else {
    hn::StoreU(hn::DemoteTo(narrow, hn::Min(values, white)), narrow, destination);
  }
}

// A change to samples, to the nearest integer. It is kept in the low bits of a float whose unit is 1, which
// saves a conversion. Changes from 2²² to 2²³ in size are inexact, but keep their sign and exceed any sample.
struct RoundedChange {
  Vector<float> plus_offset;
};

HWY_INLINE RoundedChange rounded_product(Vector<float> a, Vector<float> b) {
  return {hn::MulAdd(a, b, splat(kRoundingOffset))};
}

// Stores two vectors' worth of samples plus their changes, clamped between 0 and `white`. Changes to 8-bit
// samples must stay below 32,000 in size.
template <typename Sample>
HWY_INLINE void add_changes(const Sample* samples, RoundedChange first, RoundedChange second, int white, Sample* out) {
  if constexpr (sizeof(Sample) == 1) {
    const Tag<std::int16_t> d;
    const hn::Rebind<Sample, decltype(d)> bytes;
    const auto changes = hn::ConcatEven(d, hn::BitCast(d, second.plus_offset), hn::BitCast(d, first.plus_offset));
    hn::StoreU(hn::DemoteTo(bytes, load_as<std::int16_t>(samples) + changes), bytes, out);
  } else {
    const Tag<std::int32_t> d;
    const auto offset = hn::BitCast(d, splat(kRoundingOffset));
    const auto add = [&](RoundedChange change, int x) WHET_INLINE_LAMBDA {
      const auto whole = hn::BitCast(d, change.plus_offset) - offset;
      store_samples(load_as<std::int32_t>(samples + x) + whole, splat(white), out + x);
    };
    add(first, 0);
    add(second, kLanes<std::int32_t>);
  }
}

// The product of each even lane, plus that of the odd lane after it.
template <typename V>
HWY_INLINE auto pair_products(V a, V b) {
  const hn::Repartition<std::int32_t, hn::DFromV<V>> d;
  auto odd = hn::Zero(d);
  const auto even = hn::ReorderWidenMulAccumulate(d, a, b, hn::Zero(d), odd);
  return hn::RearrangeToOddPlusEven(even, odd);
}

// x² + y².
HWY_INLINE Vector<float> squared_length(Vector<std::int32_t> x, Vector<std::int32_t> y) {
  const auto across = hn::ConvertTo(Tag<float>(), x);
  const auto down = hn::ConvertTo(Tag<float>(), y);
  return hn::MulAdd(across, across, down * down);
}

// The same, with x and y in alternate lanes.
HWY_INLINE Vector<float> squared_length(Vector<std::int16_t> pairs) {
  return hn::ConvertTo(Tag<float>(), pair_products(pairs, pairs));
}

// Moves each lane towards zero by `threshold`, and no further.
template <typename V>
HWY_INLINE V shrink(V values, V threshold) {
  return values - hn::Clamp(values, hn::Neg(threshold), threshold);
}

}  // namespace whet::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
