#include "network/layers.h"

#include <algorithm>
#include <array>
#include <type_traits>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "network/layers.cpp"
#include <hwy/foreach_target.h>
// The order matters: foreach_target.h comes before any header that uses vectors.
#include "network/sums-inl.h"

HWY_BEFORE_NAMESPACE();
namespace whet::network::HWY_NAMESPACE {
namespace {

// Vectors of pixels that are worked on together. With six outputs, two fill the sixteen registers of AVX2.
constexpr int kMostVectors = kPairLanes >= 16 ? 3 : 2;
static_assert((kMostVectors + 1) * kPairLanes <= kOverrun);
// Pixels that are transformed at a time, and the room that a line of them takes with its neighbours.
constexpr int kChunk = std::max(64, 2 * kMostVectors * kPairLanes);
constexpr int kChunkStride = kChunk + kPairLanes;

// Calls body(std::type_identity<Sums>, left, right) across a row, with the kinds that suit the layer and the processor.
template <typename Body>
HWY_INLINE void across_row(const PackedConvolution& layer, int width, const Body& body) {
  // The last chunk goes two vectors at a time if that overruns the row less.
  const int rest = width % kChunk;
  const int split = round_up(rest, 2 * kPairLanes) < round_up(rest, kMostVectors * kPairLanes) ? width - rest : width;
  const auto in_groups = [&](auto group, auto vnni) WHET_INLINE_LAMBDA {
    body(std::type_identity<Sums<group, kMostVectors, vnni>>(), 0, split);
    if (split < width) body(std::type_identity<Sums<group, 2, vnni>>(), split, width);
  };
  with_best_dot_product([&](auto vnni) WHET_INLINE_LAMBDA {
    layer.group == 6 ? in_groups(std::integral_constant<int, 6>(), vnni)
                     : in_groups(std::integral_constant<int, 4>(), vnni);
  });
}

template <typename GroupSums>
HWY_NOINLINE void convolve_in_groups(const PackedConvolution& layer, Lines lines, int left, int right, TensorRow out) {
  for (int x = left; x < right; x += GroupSums::kSpan) {
    const std::int32_t* weights = layer.weights.data();
    for (int first = 0; first < layer.outputs; first += GroupSums::kOutputs) {
      GroupSums sums;
      sums.start(layer.biases.data() + first);
      for (const std::int32_t* line : lines) sums.add(line + x, weights);
      sums.write(layer, out, first, x);
    }
  }
}

// Winograd's F(2, 3) down the columns: four sums of rows give two rows of output, where six rows would be needed.
HWY_INLINE void transform(const WinogradInput& in, int left, int count, std::int32_t* sums) {
  const int lines = static_cast<int>(in.wide[0].size()), product = lines * kChunkStride;
  for (int line = 0; line < lines; ++line, sums += kChunkStride) {
    const std::int32_t *a = in.wide[0][line] + left - 1, *b = in.wide[1][line] + left - 1;
    const std::int32_t *c = in.wide[2][line] + left - 1, *d = in.wide[3][line] + left - 1;
    for (int x = 0; x <= count; x += kPairLanes) {
      const Words upper = load_pairs(b + x), lower = load_pairs(c + x);
      store_pairs(hn::SaturatedAdd(upper, lower), sums + x);
      store_pairs(hn::SaturatedSub(lower, upper), sums + product + x);
      store_pairs(hn::SaturatedSub(load_pairs(a + x), lower), sums + 2 * product + x);
      store_pairs(hn::SaturatedSub(load_pairs(d + x), upper), sums + 3 * product + x);
    }
  }
}

template <typename GroupSums>
HWY_NOINLINE void winograd_in_groups(const PackedConvolution& layer, const WinogradInput& in, int left, int right,
                                     WinogradScratch& scratch, const std::array<TensorRow, 2>& out) {
  const int lines = static_cast<int>(in.wide[0].size()), product = lines * kChunkStride;
  constexpr int kSpan = GroupSums::kSpan;
  HWY_ALIGN std::array<std::array<std::int32_t, kSpan>, GroupSums::kOutputs> aside;
  for (int x = left; x < right; x += kSpan) {
    if (x % kChunk == 0) transform(in, x, std::min(round_up(right - x, kSpan), kChunk), scratch.sums.data());
    const std::int32_t* pixels = scratch.sums.data() + x % kChunk;
    const std::int32_t* weights = layer.weights.data();
    for (int first = 0; first < layer.outputs; first += GroupSums::kOutputs) {
      // With one more layer of lambdas, GCC keeps the sums in memory. Measure any change here.
      GroupSums sums;
      const auto each = [&](const auto& change) WHET_INLINE_LAMBDA {
        sums.each([&](auto& sum, int output, int column) WHET_INLINE_LAMBDA { change(sum, &aside[output][column]); });
      };
      const auto finish = [&](int row) WHET_INLINE_LAMBDA {
        scratch.lookahead.fetch_some();
        sums.add_three_columns(pixels + (2 + row) * product, lines, kChunkStride, weights);
        for (const std::int32_t* line : in.others[row]) sums.add(line + x, weights);
        sums.write(layer, out[row], first, x);
      };
      // The upper row starts from the first product plus the second, and the lower from the first less the second.
      sums.start(layer.biases.data() + first);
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

void convolve_row(const PackedConvolution& layer, Lines lines, int width, TensorRow out) {
  across_row(layer, width, [&](auto kind, int left, int right) {
    convolve_in_groups<typename decltype(kind)::type>(layer, lines, left, right, out);
  });
}

void convolve_rows(const PackedConvolution& layer, const WinogradInput& in, int width, WinogradScratch& scratch,
                   const std::array<TensorRow, 2>& out) {
  scratch.sums.resize(std::max(scratch.sums.size(), 4 * in.wide[0].size() * kChunkStride));
  across_row(layer, width, [&](auto kind, int left, int right) {
    winograd_in_groups<typename decltype(kind)::type>(layer, in, left, right, scratch, out);
  });
}

void unshuffle_row(const Node& node, TensorRow upper, TensorRow lower, int width, TensorRow out) {
  const int pairs = node.pairs() / 4;
  for (int line = 0; line < 2 * pairs; ++line) {
    const int row = line / pairs, pair = line % pairs;
    const bool magnitudes = 2 * pair >= node.signed_channels;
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

void modulate_row(const Node& node, TensorRow kept, TensorRow gate, TensorRow added, bool odd, int width,
                  TensorRow out) {
  const int pairs = node.pairs();
  for (int pair = 0; pair < pairs; ++pair) {
    const std::int32_t *own = kept.line(pair), *factors = gate.line(pair);
    const std::int32_t *left = added.line((odd ? 2 : 0) * pairs + pair), *right = left + pairs * added.stride;
    std::int32_t* modulated = out.line(pair);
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
        store_pairs(hn::SaturatedAdd(gated, hn::BitCast(kWords, addition[half])), modulated + at);
      }
    }
  }
}

void gate_row(const Node& node, TensorRow kept, TensorRow factors, int width, TensorRow out) {
  for (int pair = 0; pair < node.pairs(); ++pair) {
    const std::int32_t *own = kept.line(pair), *factor = factors.line(pair);
    std::int32_t* gated = out.line(pair);
    for (int x = 0; x < width; x += kPairLanes) {
      store_pairs(hn::MulFixedPoint15(load_pairs(own + x), load_pairs(factor + x)), gated + x);
    }
  }
}

}  // namespace whet::network::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace whet::network {

HWY_EXPORT(convolve_row);
HWY_EXPORT(convolve_rows);
HWY_EXPORT(unshuffle_row);
HWY_EXPORT(modulate_row);
HWY_EXPORT(gate_row);

void convolve_1x1(const PackedConvolution& layer, Lines lines, int width, TensorRow out) {
  HWY_DYNAMIC_DISPATCH(convolve_row)(layer, lines, width, out);
}

void convolve_3x3(const PackedConvolution& layer, const WinogradInput& in, int width, WinogradScratch& scratch,
                  const std::array<TensorRow, 2>& out) {
  HWY_DYNAMIC_DISPATCH(convolve_rows)(layer, in, width, scratch, out);
}

void unshuffle(const Node& node, TensorRow upper, TensorRow lower, int width, TensorRow out) {
  HWY_DYNAMIC_DISPATCH(unshuffle_row)(node, upper, lower, width, out);
}

void modulate(const Node& node, TensorRow kept, TensorRow gate, TensorRow added, bool odd, int width, TensorRow out) {
  HWY_DYNAMIC_DISPATCH(modulate_row)(node, kept, gate, added, odd, width, out);
}

void gate(const Node& node, TensorRow kept, TensorRow factors, int width, TensorRow out) {
  HWY_DYNAMIC_DISPATCH(gate_row)(node, kept, factors, width, out);
}

}  // namespace whet::network
#endif
