// A convolution's sums, for a few vectors of pixels by a group of outputs: what stays in the registers.
#if defined(WHET_NETWORK_SUMS_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef WHET_NETWORK_SUMS_INL_H
#undef WHET_NETWORK_SUMS_INL_H
#else
#define WHET_NETWORK_SUMS_INL_H
#endif

#include <array>
#include <limits>
#include <type_traits>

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

  struct Aside {
    HWY_ALIGN std::array<std::int32_t, kGroup * kSpan> words;
  };

  HWY_INLINE void clear() {
    each([](auto& sum, int /*output*/, int /*column*/) WHET_INLINE_LAMBDA { sum.start(splat(0)); });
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

  HWY_INLINE void keep(Aside& aside) {
    each(aside, [](auto& sum, std::int32_t* kept) WHET_INLINE_LAMBDA { store(sum.total(), kept); });
  }
  HWY_INLINE void resume(Aside& aside) {
    each(aside, [](auto& sum, std::int32_t* kept) WHET_INLINE_LAMBDA { sum.start(load_as<std::int32_t>(kept)); });
  }
  HWY_INLINE void take_in(Aside& aside) {
    each(aside, [](auto& sum, std::int32_t* kept)
                    WHET_INLINE_LAMBDA { sum.start(sum.total() + load_as<std::int32_t>(kept)); });
  }
  // Halves the sums, and takes the halves from those aside.
  HWY_INLINE void halve(Aside& aside) {
    each(aside, [](auto& sum, std::int32_t* kept) WHET_INLINE_LAMBDA {
      const Pairs half = hn::ShiftRight<1>(sum.total());
      sum.start(half);
      store(load_as<std::int32_t>(kept) - half, kept);
    });
  }

  // Calls body(values, pair, column) with the layer's results, a pair of outputs at a time.
  template <typename Body>
  HWY_INLINE void finish(const PackedConvolution& layer, const Body& body) const {
    const int shift = layer.shift;
    const Words least = words(layer.rectified ? 0 : -std::numeric_limits<std::int16_t>::max());
    WHET_UNROLLED
    for (int pair = 0; pair < kGroup / 2; ++pair) {
      WHET_UNROLLED
      for (int at = 0; at < kVectors; ++at) {
        const Words both = paired(hn::ShiftRightSame(sums_[2 * pair][at].total(), shift),
                                  hn::ShiftRightSame(sums_[2 * pair + 1][at].total(), shift));
        body(hn::Max(both, least), pair, at * kPairLanes);
      }
    }
  }

  HWY_INLINE void write(const PackedConvolution& layer, TensorRow out, int first) const {
    finish(layer, [=](Words values, int pair, int column)
                      WHET_INLINE_LAMBDA { store_pairs(values, out.line(first / 2 + pair) + column); });
  }

 private:
  // Calls body(sum, output, column) for each sum.
  template <typename Body>
  HWY_INLINE void each(const Body& body) {
    WHET_UNROLLED
    for (int output = 0; output < kGroup; ++output) {
      WHET_UNROLLED
      for (int at = 0; at < kVectors; ++at) body(sums_[output][at], output, at * kPairLanes);
    }
  }

  // Calls body(sum, its place aside).
  template <typename Body>
  HWY_INLINE void each(Aside& aside, const Body& body) {
    std::int32_t* kept = aside.words.data();
    each([&](auto& sum, int output, int column) WHET_INLINE_LAMBDA { body(sum, kept + output * kSpan + column); });
  }

  std::array<std::array<DotProduct<kVnni>, kVectors>, kGroup> sums_;
};

// The even and the odd pixels of two vectors of a line.
HWY_INLINE std::array<Words, 2> even_and_odd(const std::int32_t* line) {
  const Pairs low = load_as<std::int32_t>(line), high = load_as<std::int32_t>(line + kPairLanes);
  return {hn::BitCast(kWords, hn::ConcatEven(kPairs, high, low)),
          hn::BitCast(kWords, hn::ConcatOdd(kPairs, high, low))};
}

using Four = std::array<Words, 4>;

// What Winograd's four products multiply, from four neighbours in a row or a column.
HWY_INLINE Four winograd_factors(const Four& in) {
  return {hn::SaturatedAdd(in[1], in[2]), hn::SaturatedSub(in[2], in[1]), hn::SaturatedSub(in[0], in[2]),
          hn::SaturatedSub(in[3], in[1])};
}

// With six outputs, two vectors fill the sixteen registers of AVX2.
inline constexpr int kMostVectors = kPairLanes >= 16 ? 3 : 2;
static_assert(3 * kPairLanes <= kOverrun);

// Calls body(std::type_identity<Sums>, left, right) across `width` lanes, with the kinds that suit the layer and the
// processor. They overrun by less than a vector.
template <typename Body>
HWY_INLINE void across_row(const PackedConvolution& layer, int width, const Body& body) {
  const int vectors = (width + kPairLanes - 1) / kPairLanes;
  // One vector alone keeps the multipliers least busy, so four go as two and two.
  const int left_over = vectors % kMostVectors == 1 && kMostVectors == 3 && vectors > 1 ? 4 : vectors % kMostVectors;
  const int split = (vectors - left_over) * kPairLanes;
  const auto in_groups = [&](auto group, auto vnni) WHET_INLINE_LAMBDA {
    if (split > 0) body(std::type_identity<Sums<group, kMostVectors, vnni>>(), 0, split);
    if (left_over == 1) body(std::type_identity<Sums<group, 1, vnni>>(), split, width);
    if (left_over > 1) body(std::type_identity<Sums<group, 2, vnni>>(), split, width);
  };
  with_best_dot_product([&](auto vnni) WHET_INLINE_LAMBDA {
    layer.group == 6 ? in_groups(std::integral_constant<int, 6>(), vnni)
                     : in_groups(std::integral_constant<int, 4>(), vnni);
  });
}

}  // namespace whet::network::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
