// Hot loops written out while compiling. GCC does not unroll at -O2, and only unrolled loops keep small arrays of
// vectors in registers.
#pragma once

#include <type_traits>

// Goes before a loop whose count is a small constant.
#define WHET_UNROLLED _Pragma("GCC unroll 32")
// For a lambda in Highway code, which must also be told its instruction set.
#define WHET_INLINE_LAMBDA HWY_ATTR __attribute__((always_inline))

namespace whet {

// For where the pragma acts too late, or the index must be a constant. Mark the calling function HWY_FLATTEN, and the
// body HWY_ATTR.
template <int kCount, int kIndex = 0, typename Body>
[[gnu::always_inline]] inline void unrolled(const Body& body) {
  if constexpr (kIndex < kCount) {
    body(std::integral_constant<int, kIndex>());
    unrolled<kCount, kIndex + 1>(body);
  }
}

}  // namespace whet
