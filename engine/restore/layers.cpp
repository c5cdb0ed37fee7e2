#include "restore/layers.h"

#include <algorithm>
#include <array>
#include <limits>
#include <type_traits>

#include "core/simd.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "restore/layers.cpp"
#include <hwy/foreach_target.h>
// The order matters: foreach_target.h comes before any header that uses vectors.
#include "restore/fixed_point-inl.h"
#include "simd/dot_product-inl.h"

HWY_BEFORE_NAMESPACE();
namespace whet::restore::HWY_NAMESPACE {
namespace {

// Vectors of pixels that are worked on together. With six outputs, two fill the sixteen registers of AVX2.
constexpr int kVectors = kPairLanes >= 16 ? 3 : 2;
constexpr int kSpan = kVectors * kPairLanes;
static_assert(kSpan + kPairLanes <= kOverrun);

template <int kGroup, bool kVnni>
class Sums {
 public:
  static constexpr int kOutputs = kGroup;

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

  HWY_INLINE void write(const Node& node, TensorRow out, int first, int x) const {
    const int shift = node.shift;
    const Words least = words(node.rectified ? 0 : -std::numeric_limits<std::int16_t>::max());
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

// Calls body(std::type_identity<Sums>) with the kind that suits the node and the processor.
template <typename Body>
HWY_INLINE void with_sums(const Node& node, const Body& body) {
  const auto in_groups = [&](auto vnni) WHET_INLINE_LAMBDA {
    node.group == 6 ? body(std::type_identity<Sums<6, vnni>>()) : body(std::type_identity<Sums<4, vnni>>());
  };
  uses_vnni() ? in_groups(std::bool_constant<kMayHaveVnni>()) : in_groups(std::false_type());
}

template <typename GroupSums>
HWY_NOINLINE void convolve_in_groups(const Node& node, Lines lines, int width, TensorRow out) {
  for (int x = 0; x < width; x += kSpan) {
    const std::int32_t* weights = node.weights.data();
    for (int first = 0; first < 2 * node.pairs; first += GroupSums::kOutputs) {
      GroupSums sums;
      sums.start(node.biases.data() + first);
      for (const std::int32_t* line : lines) sums.add(line + x, weights);
      sums.write(node, out, first, x);
    }
  }
}

// Pixels that are transformed at a time, and the room that a line of them takes with its neighbours.
constexpr int kChunk = std::max(64, 2 * kSpan);
constexpr int kChunkStride = kChunk + kPairLanes;
static_assert(kChunk % kSpan == 0);

// Winograd's F(2, 3) down the columns: four sums of rows give two rows of output, where six rows would be needed.
HWY_INLINE void transform(const WideInput& in, int left, int width, std::int32_t* sums) {
  const int end = std::min(round_up(width - left, kSpan), kChunk) + kPairLanes;
  const int lines = static_cast<int>(in.wide[0].size()), product = lines * kChunkStride;
  for (int line = 0; line < lines; ++line, sums += kChunkStride) {
    const std::int32_t *a = in.wide[0][line] + left - 1, *b = in.wide[1][line] + left - 1;
    const std::int32_t *c = in.wide[2][line] + left - 1, *d = in.wide[3][line] + left - 1;
    for (int x = 0; x < end; x += kPairLanes) {
      const Words upper = load_pairs(b + x), lower = load_pairs(c + x);
      store_pairs(hn::SaturatedAdd(upper, lower), sums + x);
      store_pairs(hn::SaturatedSub(lower, upper), sums + product + x);
      store_pairs(hn::SaturatedSub(load_pairs(a + x), lower), sums + 2 * product + x);
      store_pairs(hn::SaturatedSub(load_pairs(d + x), upper), sums + 3 * product + x);
    }
  }
}

template <typename GroupSums>
HWY_NOINLINE void convolve_wide_in_groups(const Node& node, const WideInput& in, int width, WideScratch& scratch,
                                          const std::array<TensorRow, 2>& out) {
  const int lines = static_cast<int>(in.wide[0].size()), product = lines * kChunkStride;
  HWY_ALIGN std::array<std::array<std::int32_t, kSpan>, GroupSums::kOutputs> aside;
  for (int x = 0; x < width; x += kSpan) {
    if (x % kChunk == 0) transform(in, x, width, scratch.sums.data());
    const std::int32_t* pixels = scratch.sums.data() + x % kChunk;
    const std::int32_t* weights = node.weights.data();
    for (int first = 0; first < 2 * node.pairs; first += GroupSums::kOutputs) {
      // With one more layer of lambdas, GCC keeps the sums in memory. Measure any change here.
      GroupSums sums;
      const auto each = [&](const auto& change) WHET_INLINE_LAMBDA {
        sums.each([&](auto& sum, int output, int column) WHET_INLINE_LAMBDA { change(sum, &aside[output][column]); });
      };
      const auto finish = [&](int row) WHET_INLINE_LAMBDA {
        scratch.lookahead.fetch_some();
        sums.add_three_columns(pixels + (2 + row) * product, lines, kChunkStride, weights);
        for (const std::int32_t* line : in.others[row]) sums.add(line + x, weights);
        sums.write(node, out[row], first, x);
      };
      // The upper row starts from the first product plus the second, and the lower from the first less the second.
      sums.start(node.biases.data() + first);
      scratch.lookahead.fetch_some();
      sums.add_three_columns(pixels, lines, kChunkStride, weights);
      each([](auto& sum, std::int32_t* kept) WHET_INLINE_LAMBDA { store(sum.total() + sum.total(), kept); });
      scratch.lookahead.fetch_some();
      sums.add_three_columns(pixels + product, lines, kChunkStride, weights);
      each([](auto& sum, std::int32_t* kept)
               WHET_INLINE_LAMBDA { store(load_as<std::int32_t>(kept) - sum.total(), kept); });
      finish(0);
      each([](auto& sum, std::int32_t* kept) WHET_INLINE_LAMBDA { sum.start(load_as<std::int32_t>(kept)); });
      finish(1);
    }
  }
}

}  // namespace

void convolve_row(const Node& node, Lines lines, int width, TensorRow out) {
  with_sums(node, [&](auto kind) { convolve_in_groups<typename decltype(kind)::type>(node, lines, width, out); });
}

void convolve_rows(const Node& node, const WideInput& in, int width, WideScratch& scratch,
                   const std::array<TensorRow, 2>& out) {
  scratch.sums.resize(std::max(scratch.sums.size(), 4 * in.wide[0].size() * kChunkStride));
  with_sums(node,
            [&](auto kind) { convolve_wide_in_groups<typename decltype(kind)::type>(node, in, width, scratch, out); });
}

void fold_row(const Node& node, TensorRow upper, TensorRow lower, int width, TensorRow out) {
  const int pairs = node.pairs / 4;
  for (int line = 0; line < 2 * pairs; ++line) {
    const int row = line / pairs, pair = line % pairs;
    const bool magnitudes = pair >= node.signed_pairs;
    const std::int32_t* in = (row == 0 ? upper : lower).line(pair);
    std::int32_t *even = out.line(2 * row * pairs + pair), *odd = out.line((2 * row + 1) * pairs + pair);
    for (int x = 0; x < width; x += kPairLanes) {
      const auto read = [&](int at) WHET_INLINE_LAMBDA {
        return hn::BitCast(kPairs, magnitudes ? hn::Abs(load_pairs(in + at)) : load_pairs(in + at));
      };
      const Pairs low = read(2 * x), high = read(2 * x + kPairLanes);
      store(hn::ConcatEven(kPairs, high, low), even + x);
      store(hn::ConcatOdd(kPairs, high, low), odd + x);
    }
  }
}

void mix_row(const Node& node, TensorRow kept, TensorRow gate, TensorRow added, bool odd, int width, TensorRow out) {
  const int pairs = node.pairs;
  for (int pair = 0; pair < pairs; ++pair) {
    const std::int32_t *own = kept.line(pair), *factors = gate.line(pair);
    const std::int32_t *left = added.line((odd ? 2 : 0) * pairs + pair), *right = left + pairs * added.stride;
    std::int32_t* mixed = out.line(pair);
    for (int x = 0; x < width; x += 2 * kPairLanes) {
      const auto factor =
          interleaved(kPairs, load_as<std::int32_t>(factors + x / 2), load_as<std::int32_t>(factors + x / 2));
      const auto addition =
          interleaved(kPairs, load_as<std::int32_t>(left + x / 2), load_as<std::int32_t>(right + x / 2));
      WHET_UNROLLED
      for (int half = 0; half < 2; ++half) {
        const int at = x + half * kPairLanes;
        // These rows were made long ago, and have left the nearer caches.
        __builtin_prefetch(own + kept.stride + at);
        const Words gated = hn::MulFixedPoint15(load_pairs(own + at), hn::BitCast(kWords, factor[half]));
        store_pairs(hn::SaturatedAdd(gated, hn::BitCast(kWords, addition[half])), mixed + at);
      }
    }
  }
}

void gate_row(const Node& node, TensorRow kept, TensorRow factors, int width, TensorRow out) {
  for (int pair = 0; pair < node.pairs; ++pair) {
    const std::int32_t *own = kept.line(pair), *factor = factors.line(pair);
    std::int32_t* gated = out.line(pair);
    for (int x = 0; x < width; x += kPairLanes) {
      store_pairs(hn::MulFixedPoint15(load_pairs(own + x), load_pairs(factor + x)), gated + x);
    }
  }
}

}  // namespace whet::restore::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace whet::restore {

HWY_EXPORT(convolve_row);
HWY_EXPORT(convolve_rows);
HWY_EXPORT(fold_row);
HWY_EXPORT(mix_row);
HWY_EXPORT(gate_row);

void convolve(const Node& node, Lines lines, int width, TensorRow out) {
  HWY_DYNAMIC_DISPATCH(convolve_row)(node, lines, width, out);
}

void convolve_wide(const Node& node, const WideInput& in, int width, WideScratch& scratch,
                   const std::array<TensorRow, 2>& out) {
  HWY_DYNAMIC_DISPATCH(convolve_rows)(node, in, width, scratch, out);
}

void fold(const Node& node, TensorRow upper, TensorRow lower, int width, TensorRow out) {
  HWY_DYNAMIC_DISPATCH(fold_row)(node, upper, lower, width, out);
}

void mix(const Node& node, TensorRow kept, TensorRow gate, TensorRow added, bool odd, int width, TensorRow out) {
  HWY_DYNAMIC_DISPATCH(mix_row)(node, kept, gate, added, odd, width, out);
}

void gate(const Node& node, TensorRow kept, TensorRow factors, int width, TensorRow out) {
  HWY_DYNAMIC_DISPATCH(gate_row)(node, kept, factors, width, out);
}

}  // namespace whet::restore
#endif
