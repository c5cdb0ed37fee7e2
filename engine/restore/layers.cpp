#include "restore/layers.h"

#include <algorithm>
#include <array>
#include <limits>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "restore/layers.cpp"
#include <hwy/foreach_target.h>
// The order matters: foreach_target.h comes before any header that uses vectors.
#include "restore/fixed_point-inl.h"

HWY_BEFORE_NAMESPACE();
namespace whet::restore::HWY_NAMESPACE {
namespace {

constexpr int kSpan = 2 * kPairLanes;

// Left to itself, GCC regroups long sums and copies them from register to register, which costs a fifth of the time.
HWY_INLINE void accumulate(Pairs& sum, Pairs more) {
#if HWY_ARCH_X86 && HWY_TARGET <= HWY_AVX2
  asm("vpaddd %1, %0, %0" : "+x"(sum.raw) : "x"(more.raw));
#else
  sum += more;
#endif
}

// Two vectors of pixels by six outputs fill the sixteen registers of AVX2, and keep both multipliers busy.
template <int kGroup>
struct Sums {
  HWY_INLINE void start(const std::int32_t* biases) {
    WHET_UNROLLED
    for (int at = 0; at < kGroup; ++at) left[at] = right[at] = splat(biases[at]);
  }

  // Moves on past the weights that it uses.
  HWY_INLINE void add(const std::int32_t* pixels, const std::int32_t*& weights) {
    const Words near = load_pairs(pixels), far = load_pairs(pixels + kPairLanes);
    WHET_UNROLLED
    for (int at = 0; at < kGroup; ++at) {
      const Words weight = hn::BitCast(kWords, splat(weights[at]));
      accumulate(left[at], pair_products(near, weight));
      accumulate(right[at], pair_products(far, weight));
    }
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
    const auto narrowed = [&](Pairs even, Pairs odd) WHET_INLINE_LAMBDA {
      return hn::Max(paired(hn::ShiftRightSame(even, shift), hn::ShiftRightSame(odd, shift)), least);
    };
    WHET_UNROLLED
    for (int at = 0; at < kGroup; at += 2) {
      std::int32_t* line = out.line((first + at) / 2) + x;
      store_pairs(narrowed(left[at], left[at + 1]), line);
      store_pairs(narrowed(right[at], right[at + 1]), line + kPairLanes);
    }
  }

  std::array<Pairs, kGroup> left, right;
};

template <int kGroup>
HWY_NOINLINE void convolve_in_groups(const Node& node, Lines lines, int width, TensorRow out) {
  for (int x = 0; x < width; x += kSpan) {
    const std::int32_t* weights = node.weights.data();
    for (int first = 0; first < 2 * node.pairs; first += kGroup) {
      Sums<kGroup> sums;
      sums.start(node.biases.data() + first);
      for (const std::int32_t* line : lines) sums.add(line + x, weights);
      sums.write(node, out, first, x);
    }
  }
}

// Pixels that are transformed at a time, and the room that a line of them takes with its neighbours.
constexpr int kChunk = 64;
constexpr int kChunkStride = kChunk + kPairLanes;

// Winograd's F(2, 3) down the columns: four sums of rows give two rows of output, where six rows would be needed.
HWY_INLINE void transform(const WideInput& in, int left, std::int32_t* sums) {
  const int lines = static_cast<int>(in.wide[0].size()), product = lines * kChunkStride;
  for (int line = 0; line < lines; ++line, sums += kChunkStride) {
    const std::int32_t *a = in.wide[0][line] + left - 1, *b = in.wide[1][line] + left - 1;
    const std::int32_t *c = in.wide[2][line] + left - 1, *d = in.wide[3][line] + left - 1;
    for (int x = 0; x < kChunkStride; x += kPairLanes) {
      const Words upper = load_pairs(b + x), lower = load_pairs(c + x);
      store_pairs(hn::SaturatedAdd(upper, lower), sums + x);
      store_pairs(hn::SaturatedSub(lower, upper), sums + product + x);
      store_pairs(hn::SaturatedSub(load_pairs(a + x), lower), sums + 2 * product + x);
      store_pairs(hn::SaturatedSub(load_pairs(d + x), upper), sums + 3 * product + x);
    }
  }
}

template <int kGroup>
HWY_NOINLINE void convolve_wide_in_groups(const Node& node, const WideInput& in, int width, std::int32_t* scratch,
                                          const std::array<TensorRow, 2>& out) {
  const int lines = static_cast<int>(in.wide[0].size()), product = lines * kChunkStride;
  HWY_ALIGN std::array<std::int32_t, kGroup * kSpan> aside;
  for (int x = 0; x < width; x += kSpan) {
    if (x % kChunk == 0) transform(in, x, scratch);
    const std::int32_t* pixels = scratch + x % kChunk;
    const std::int32_t* weights = node.weights.data();
    for (int first = 0; first < 2 * node.pairs; first += kGroup) {
      Sums<kGroup> sums;
      const auto each = [&](const auto& change) WHET_INLINE_LAMBDA {
        WHET_UNROLLED
        for (int at = 0; at < kGroup; ++at) {
          change(sums.left[at], aside.data() + at * kSpan);
          change(sums.right[at], aside.data() + at * kSpan + kPairLanes);
        }
      };
      const auto finish = [&](int row) WHET_INLINE_LAMBDA {
        sums.add_three_columns(pixels + (2 + row) * product, lines, kChunkStride, weights);
        for (const std::int32_t* line : in.others[row]) sums.add(line + x, weights);
        sums.write(node, out[row], first, x);
      };
      // The upper row starts from the first product plus the second, and the lower from the first less the second.
      sums.start(node.biases.data() + first);
      sums.add_three_columns(pixels, lines, kChunkStride, weights);
      each([](Pairs& sum, std::int32_t* kept) WHET_INLINE_LAMBDA { store(sum + sum, kept); });
      sums.add_three_columns(pixels + product, lines, kChunkStride, weights);
      each([](Pairs& sum, std::int32_t* kept) WHET_INLINE_LAMBDA { store(load_as<std::int32_t>(kept) - sum, kept); });
      finish(0);
      each([](Pairs& sum, std::int32_t* kept) WHET_INLINE_LAMBDA { sum = load_as<std::int32_t>(kept); });
      finish(1);
    }
  }
}

}  // namespace

void convolve_row(const Node& node, Lines lines, int width, TensorRow out) {
  (node.group == 6 ? convolve_in_groups<6> : convolve_in_groups<4>)(node, lines, width, out);
}

void convolve_rows(const Node& node, const WideInput& in, int width, AlignedVector<std::int32_t>& scratch,
                   const std::array<TensorRow, 2>& out) {
  scratch.resize(std::max(scratch.size(), 4 * in.wide[0].size() * kChunkStride));
  (node.group == 6 ? convolve_wide_in_groups<6> : convolve_wide_in_groups<4>)(node, in, width, scratch.data(), out);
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

void convolve_wide(const Node& node, const WideInput& in, int width, AlignedVector<std::int32_t>& scratch,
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
