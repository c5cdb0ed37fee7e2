// Arithmetic on vectors whose lanes are separate tiles or strips, so that it reads like scalar code.
// Highway includes this file once for each instruction set.
#if defined(WHET_RESTORE_LANES_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef WHET_RESTORE_LANES_INL_H
#undef WHET_RESTORE_LANES_INL_H
#else
#define WHET_RESTORE_LANES_INL_H
#endif

#include <hwy/highway.h>

#include <algorithm>
#include <array>
#include <cstddef>

#include "restore/model.h"
#include "simd/unrolled.h"

HWY_BEFORE_NAMESPACE();
namespace whet::restore::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

using Floats = hn::CappedTag<float, 16>;
using Vector = hn::Vec<Floats>;
template <std::size_t Count>
using Vectors = std::array<Vector, Count>;
inline constexpr Floats kFloats;
inline constexpr int kLanes = static_cast<int>(hn::MaxLanes(kFloats));

HWY_INLINE Vector all(float value) { return hn::Set(kFloats, value); }

// A fitted layer, with negative outputs set to zero if `Rectified`. Several sets of inputs share each weight's load.
template <std::size_t Outputs, bool Rectified, std::size_t Inputs, std::size_t Sets>
HWY_INLINE auto apply_layer(const Layer& layer, const float* biases, const std::array<Vectors<Inputs>, Sets>& inputs) {
  // Enough sums at once to hide the latency of a multiply-add, and no more than the registers hold.
  constexpr std::size_t kGroup = std::min<std::size_t>(Outputs, kLanes == 16 ? 8 : 8 / Sets);
  static_assert(Outputs % kGroup == 0);
  std::array<Vectors<Outputs>, Sets> outputs;
  for (std::size_t first = 0; first < Outputs; first += kGroup) {
    Vectors<kGroup * Sets> sums;
    WHET_UNROLLED
    for (std::size_t at = 0; at < sums.size(); ++at) sums[at] = all(biases[first + at / Sets]);
    const float* weights = layer.weights.data() + first;
#pragma GCC unroll 4
    for (std::size_t input = 0; input < Inputs; ++input, weights += Outputs) {
      WHET_UNROLLED
      for (std::size_t at = 0; at < sums.size(); ++at) {
        sums[at] = hn::MulAdd(inputs[at % Sets][input], all(weights[at / Sets]), sums[at]);
      }
    }
    WHET_UNROLLED
    for (std::size_t at = 0; at < sums.size(); ++at) {
      outputs[at % Sets][first + at / Sets] = Rectified ? hn::Max(sums[at], all(0)) : sums[at];
    }
  }
  return outputs;
}

}  // namespace whet::restore::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
