#include "bench/peak_rate.h"

#include <array>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "bench/peak_rate.cpp"
#include <hwy/foreach_target.h>
// The order matters: foreach_target.h comes before any header that uses vectors.
#include "simd/dot_product-inl.h"

HWY_BEFORE_NAMESPACE();
namespace whet::HWY_NAMESPACE {
namespace {

// The compiler must take it that the vector has changed, so it can spare no work.
template <typename V>
HWY_INLINE void disguise(V& vector) {
#if HWY_TARGET == HWY_EMU128
  asm volatile("" : "+m"(vector));
#elif HWY_ARCH_X86
  asm volatile("" : "+v"(vector.raw));
#else
  asm volatile("" : "+w"(vector.raw));
#endif
}

template <bool kVnni>
void multiply_add_with(std::int64_t count) {
  constexpr int kSums = 12;  // more than the multipliers' latency needs
  std::array<DotProduct<kVnni>, kSums> sums;
  WHET_UNROLLED
  for (auto& sum : sums) sum.start(splat(0));
  auto factors = splat<std::int16_t>(3);
  for (; count > 0; count -= kSums * kLanes<std::int16_t>) {
    WHET_UNROLLED
    for (auto& sum : sums) {
      disguise(factors);
      sum.add(factors, factors);
    }
  }
  WHET_UNROLLED
  for (const auto& sum : sums) {
    auto total = sum.total();
    disguise(total);
  }
}

}  // namespace

void multiply_add_at_best(std::int64_t count) {
  with_best_dot_product([=](auto vnni) { multiply_add_with<vnni>(count); });
}

}  // namespace whet::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace whet {

HWY_EXPORT(multiply_add_at_best);

void bench::multiply_add(std::int64_t count) { HWY_DYNAMIC_DISPATCH(multiply_add_at_best)(count); }

}  // namespace whet
#endif
