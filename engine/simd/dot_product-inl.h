// Running sums of 16-bit products, by the best instructions there are. All give the same result.
#if defined(WHET_SIMD_DOT_PRODUCT_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef WHET_SIMD_DOT_PRODUCT_INL_H
#undef WHET_SIMD_DOT_PRODUCT_INL_H
#else
#define WHET_SIMD_DOT_PRODUCT_INL_H
#endif

#include <type_traits>

#include "core/simd.h"
#include "simd/lanes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace whet::HWY_NAMESPACE {

// Each lane sums pair_products, and wraps round on overflow.
template <bool kVnni>
class DotProduct {
 public:
  using Sums = Vector<std::int32_t>;
  using Factors = Vector<std::int16_t>;

#if HWY_ARCH_ARM_A64
  // NEON's dot products take only bytes. Its widening multiply-adds keep each product's sum apart, until the end.
  HWY_INLINE void start(Sums first) {
    sums_ = hn::InterleaveLower(Tag<std::int32_t>(), first, splat(0));
    upper_ = hn::InterleaveUpper(Tag<std::int32_t>(), first, splat(0));
  }
  HWY_INLINE void add(Factors a, Factors b) {
    sums_ = hn::ReorderWidenMulAccumulate(Tag<std::int32_t>(), a, b, sums_, upper_);
  }
  HWY_INLINE Sums total() const { return hn::RearrangeToOddPlusEven(sums_, upper_); }

 private:
  Sums upper_;
#else
  HWY_INLINE void start(Sums first) { sums_ = first; }
  // In assembly, as Highway's levels do not tell VNNI apart, and as GCC would regroup long sums and copy them from
  // register to register, which costs a fifth of the time.
  HWY_INLINE void add(Factors a, Factors b) {
#if HWY_ARCH_X86 && HWY_TARGET <= HWY_AVX2
    if constexpr (!kVnni) {
      asm("vpaddd %1, %0, %0" : "+v"(sums_.raw) : "v"(pair_products(a, b).raw));
    } else if constexpr (HWY_TARGET == HWY_AVX2) {
      asm("%{vex%} vpdpwssd %2, %1, %0" : "+x"(sums_.raw) : "x"(a.raw), "x"(b.raw));
    } else {
      asm("vpdpwssd %2, %1, %0" : "+v"(sums_.raw) : "v"(a.raw), "v"(b.raw));
    }
#else
    sums_ += pair_products(a, b);
#endif
  }
  HWY_INLINE Sums total() const { return sums_; }

 private:
#endif
  Sums sums_;
};

// Calls body(std::bool_constant<kVnni>), with the DotProduct that suits the processor.
template <typename Body>
HWY_INLINE void with_best_dot_product(const Body& body) {
  if constexpr (HWY_ARCH_X86 && HWY_TARGET <= HWY_AVX2) {
    if (uses_vnni()) {
      body(std::true_type());
      return;
    }
  }
  body(std::false_type());
}

}  // namespace whet::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
