#include "network/layers.h"

#include "core/aligned.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "network/layers.cpp"
#include <hwy/foreach_target.h>
// The order matters: foreach_target.h comes before any header that uses vectors.
#include "network/sums-inl.h"

HWY_BEFORE_NAMESPACE();
namespace whet::network::HWY_NAMESPACE {
namespace {

// finish(values, pair, x) takes the results.
template <typename GroupSums, typename Finish>
HWY_NOINLINE void convolve_in_groups(const PackedConvolution& layer, Lines lines, int left, int right, Finish finish) {
  for (int x = left; x < right; x += GroupSums::kSpan) {
    const std::int32_t* weights = layer.weights.data();
    for (int first = 0; first < layer.outputs; first += GroupSums::kOutputs) {
      GroupSums sums;
      sums.start(layer.biases.data() + first);
      for (const std::int32_t* line : lines) sums.add(line + x, weights);
      sums.finish(layer,
                  [=](Words values, int pair, int at) WHET_INLINE_LAMBDA { finish(values, first / 2 + pair, x + at); });
    }
  }
}

template <typename Finish>
HWY_INLINE void convolve_across(const PackedConvolution& layer, Lines lines, int width, const Finish& finish) {
  across_row(layer, width, [&](auto kind, int left, int right) {
    convolve_in_groups<typename decltype(kind)::type>(layer, lines, left, right, finish);
  });
}

}  // namespace

void convolve_row(const PackedConvolution& layer, Lines lines, int width, TensorRow out) {
  convolve_across(layer, lines, width,
                  [=](Words values, int pair, int x) WHET_INLINE_LAMBDA { store_pairs(values, out.line(pair) + x); });
}

void gate_by_convolution_row(const PackedConvolution& layer, Lines lines, TensorRow kept, int width, TensorRow out) {
  convolve_across(layer, lines, width, [=](Words factors, int pair, int x) WHET_INLINE_LAMBDA {
    store_pairs(hn::MulFixedPoint15(load_pairs(kept.line(pair) + x), factors), out.line(pair) + x);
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
      const auto [evens, odds] = even_and_odd(in + 2 * x);
      store_pairs(magnitudes ? hn::Abs(evens) : evens, even + x);
      store_pairs(magnitudes ? hn::Abs(odds) : odds, odd + x);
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
    for (std::ptrdiff_t x = 0; 2 * x < width; x += kPairLanes) {
      const auto factor = interleaved(kPairs, load_as<std::int32_t>(factors + x), load_as<std::int32_t>(factors + x));
      const auto addition = interleaved(kPairs, load_as<std::int32_t>(left + x), load_as<std::int32_t>(right + x));
      WHET_UNROLLED
      for (int half = 0; half < 2; ++half) {
        const std::ptrdiff_t at = 2 * x + half * kPairLanes;
        // These rows were made long ago, and have left the nearer caches.
        if (half * sizeof(Pairs) % kVectorBytes == 0) __builtin_prefetch(own + kept.stride + at);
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
HWY_EXPORT(unshuffle_row);
HWY_EXPORT(modulate_row);
HWY_EXPORT(gate_row);
HWY_EXPORT(gate_by_convolution_row);

void convolve_1x1(const PackedConvolution& layer, Lines lines, int width, TensorRow out) {
  HWY_DYNAMIC_DISPATCH(convolve_row)(layer, lines, width, out);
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

void gate_by_convolution(const PackedConvolution& layer, Lines lines, TensorRow kept, int width, TensorRow out) {
  HWY_DYNAMIC_DISPATCH(gate_by_convolution_row)(layer, lines, kept, width, out);
}

}  // namespace whet::network
#endif
