#include <algorithm>

#include "network/winograd.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "network/winograd_columns.cpp"
#include <hwy/foreach_target.h>
// The order matters: foreach_target.h comes before any header that uses vectors.
#include "network/sums-inl.h"

HWY_BEFORE_NAMESPACE();
namespace whet::network::HWY_NAMESPACE {
namespace {

// Pixels that are transformed at a time, and the room that a line of them takes with its neighbours.
constexpr int kChunk = std::max(64, 2 * kMostVectors * kPairLanes);
constexpr int kChunkStride = kChunk + kPairLanes;

HWY_INLINE void transform(const WinogradInput& in, int left, int count, std::int32_t* factors) {
  const int lines = static_cast<int>(in.wide[0].size()), product = lines * kChunkStride;
  for (int line = 0; line < lines; ++line, factors += kChunkStride) {
    const std::int32_t *a = in.wide[0][line] + left - 1, *b = in.wide[1][line] + left - 1;
    const std::int32_t *c = in.wide[2][line] + left - 1, *d = in.wide[3][line] + left - 1;
    for (int x = 0; x <= count; x += kPairLanes) {
      const Four four = winograd_factors({load_pairs(a + x), load_pairs(b + x), load_pairs(c + x), load_pairs(d + x)});
      WHET_UNROLLED
      for (int down = 0; down < 4; ++down) store_pairs(four[down], factors + down * product + x);
    }
  }
}

template <typename GroupSums>
HWY_INLINE void add_three_columns(const std::int32_t* factors, int lines, const std::int32_t*& weights,
                                  GroupSums& sums) {
  for (int line = 0; line < lines; ++line, factors += kChunkStride) {
    sums.add(factors, weights);
    sums.add(factors + 1, weights);
    sums.add(factors + 2, weights);
  }
}

template <typename GroupSums>
HWY_NOINLINE void columns_in_groups(const PackedConvolution& layer, const WinogradInput& in, int left, int right,
                                    WinogradScratch& scratch, const TwoRows& out) {
  const int lines = static_cast<int>(in.wide[0].size()), product = lines * kChunkStride;
  constexpr int kSpan = GroupSums::kSpan;
  typename GroupSums::Aside lower;
  for (int x = left; x < right; x += kSpan) {
    const int within = (x - left) % kChunk;
    if (within == 0) transform(in, x, std::min(round_up(right - x, kSpan), kChunk), scratch.factors.data());
    const std::int32_t *factors = scratch.factors.data() + within, *weights = layer.weights.data();
    for (int first = 0; first < layer.outputs; first += GroupSums::kOutputs) {
      // With one more layer of lambdas, GCC keeps the sums in memory. Measure any change here.
      GroupSums sums;
      const auto finish = [&](int row) WHET_INLINE_LAMBDA {
        scratch.lookahead.fetch_some();
        add_three_columns(factors + (2 + row) * product, lines, weights, sums);
        for (const std::int32_t* line : in.others[row]) sums.add(line + x, weights);
        sums.write(layer, out[row].from(x), first);
      };
      sums.start(layer.biases.data() + first);
      scratch.lookahead.fetch_some();
      add_three_columns(factors, lines, weights, sums);
      sums.keep(lower);
      scratch.lookahead.fetch_some();
      add_three_columns(factors + product, lines, weights, sums);
      sums.halve(lower);
      finish(0);
      sums.resume(lower);
      finish(1);
    }
  }
}

}  // namespace

void rows_by_columns(const PackedConvolution& layer, const WinogradInput& in, int width, WinogradScratch& scratch,
                     const TwoRows& out) {
  scratch.factors.resize(std::max(scratch.factors.size(), 4 * in.wide[0].size() * kChunkStride));
  across_row(layer, width, [&](auto kind, int left, int right) {
    columns_in_groups<typename decltype(kind)::type>(layer, in, left, right, scratch, out);
  });
}

}  // namespace whet::network::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace whet::network {

HWY_EXPORT(rows_by_columns);

void convolve_columns(const PackedConvolution& layer, const WinogradInput& in, int width, WinogradScratch& scratch,
                      const TwoRows& out) {
  HWY_DYNAMIC_DISPATCH(rows_by_columns)(layer, in, width, scratch, out);
}

}  // namespace whet::network
#endif
