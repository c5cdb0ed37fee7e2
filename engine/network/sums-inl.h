// A convolution's sums, for a few vectors of pixels by a group of outputs: what stays in the registers.
#if defined(WHET_NETWORK_SUMS_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef WHET_NETWORK_SUMS_INL_H
#undef WHET_NETWORK_SUMS_INL_H
#else
#define WHET_NETWORK_SUMS_INL_H
#endif

#include <array>
#include <limits>

#include "network/layers.h"
#include "simd/dot_product-inl.h"
#include "simd/fixed_point-inl.h"

HWY_BEFORE_NAMESPACE();
namespace whet::network::HWY_NAMESPACE {

using namespace fixed_point::HWY_NAMESPACE;

template <int kGroup, int kVectors, bool kVnni>
class Sums {
 public:
  static constexpr int kOutputs = kGroup;
  static constexpr int kSpan = kVectors * kPairLanes;

  // Calls body(sum, output, column) for each sum.
  template <typename Body>
  HWY_INLINE void each(const Body& body) {
    WHET_UNROLLED
    for (int output = 0; output < kGroup; ++output) {
      WHET_UNROLLED
      for (int at = 0; at < kVectors; ++at) body(sums_[output][at], output, at * kPairLanes);
    }
  }

  HWY_INLINE void start(const std::int32_t* biases) {
    each([=](auto& sum, int output, int /*column*/) WHET_INLINE_LAMBDA { sum.start(splat(biases[output])); });
  }

  // Moves on past the weights that it uses.
  HWY_INLINE void add(const std::int32_t* pixels, const std::int32_t*& weights) {
    std::array<Words, kVectors> values;
    WHET_UNROLLED
    for (int at = 0; at < kVectors; ++at) values[at] = load_pairs(pixels + at * kPairLanes);
    each([&](auto& sum, int output, int column)
             WHET_INLINE_LAMBDA { sum.add(values[column / kPairLanes], hn::BitCast(kWords, splat(weights[output]))); });
    weights += kGroup;
  }

  HWY_INLINE void add_three_columns(const std::int32_t* pixels, int lines, int stride, const std::int32_t*& weights) {
    for (int line = 0; line < lines; ++line, pixels += stride) {
      add(pixels, weights);
      add(pixels + 1, weights);
      add(pixels + 2, weights);
    }
  }

  HWY_INLINE void write(const PackedConvolution& layer, TensorRow out, int first, int x) const {
    const int shift = layer.shift;
    const Words least = words(layer.rectified ? 0 : -std::numeric_limits<std::int16_t>::max());
    WHET_UNROLLED
    for (int output = 0; output < kGroup; output += 2) {
      std::int32_t* line = out.line((first + output) / 2) + x;
      WHET_UNROLLED
      for (int at = 0; at < kVectors; ++at) {
        const Words both = paired(hn::ShiftRightSame(sums_[output][at].total(), shift),
                                  hn::ShiftRightSame(sums_[output + 1][at].total(), shift));
        store_pairs(hn::Max(both, least), line + at * kPairLanes);
      }
    }
  }

 private:
  std::array<std::array<DotProduct<kVnni>, kVectors>, kGroup> sums_;
};

}  // namespace whet::network::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
