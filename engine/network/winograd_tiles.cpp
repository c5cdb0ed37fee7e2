#include <algorithm>

#include "network/winograd.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "network/winograd_tiles.cpp"
#include <hwy/foreach_target.h>
// The order matters: foreach_target.h comes before any header that uses vectors.
#include "network/sums-inl.h"

HWY_BEFORE_NAMESPACE();
namespace whet::network::HWY_NAMESPACE {
namespace {

// Each lane has a tile, so a vector takes every other pixel of twice its length.
// Writes the factors of the tiles from column `x` on, in the order of the packed weights, a `span` apart.
HWY_INLINE void transform(const WinogradInput& in, int x, int span, std::int32_t* factors) {
  const std::ptrdiff_t lines = std::ssize(in.wide[0]);
  for (int line = 0; line < lines; ++line) {
    std::array<Four, 4> rows;
    WHET_UNROLLED
    for (int row = 0; row < 4; ++row) {
      const auto left = even_and_odd(in.wide[row][line] + x - 1), right = even_and_odd(in.wide[row][line] + x + 1);
      rows[row] = winograd_factors({left[0], left[1], right[0], right[1]});
    }
    WHET_UNROLLED
    for (int across = 0; across < 4; ++across) {
      const Four four = winograd_factors({rows[0][across], rows[1][across], rows[2][across], rows[3][across]});
      WHET_UNROLLED
      for (int down = 0; down < 4; ++down)
        store_pairs(four[down], factors + ((4 * across + down) * lines + line) * span);
    }
  }
}

// GCC would else know what was stored there, and spend registers on holding it.
template <typename T>
HWY_INLINE T& forgotten(T& stored) {
  T* address = &stored;
  asm volatile("" : "+r"(address));
  return *address;
}

// A span of tiles, for one group of outputs after another. With lambdas for these methods, GCC keeps the sums in
// memory.
template <typename GroupSums>
class Tiles {
 public:
  // What waits for the later products: the lower row's, and each row's even and odd pixels'.
  struct Waiting {
    typename GroupSums::Aside lower;
    std::array<typename GroupSums::Aside, 2> even, odd;
  };

  HWY_INLINE Tiles(const PackedConvolution& layer, int lines, WinogradScratch& scratch, Waiting& waiting)
      : layer_(layer), scratch_(scratch), waiting_(waiting), lines_(lines), weights_(layer.weights.data()) {}

  HWY_INLINE void convolve(int first, const TwoRows& out) {
    factors_ = scratch_.factors.data();
    go_down<0>(first, out);
    go_down<1>(first, out);
    go_down<2>(first, out);
    go_down<3>(first, out);
  }

 private:
  HWY_INLINE void add_product(GroupSums& sums) {
    for (int line = 0; line < lines_; ++line, factors_ += GroupSums::kSpan) sums.add(factors_, weights_);
  }

  template <int kAcross>
  HWY_INLINE void go_down(int first, const TwoRows& out) {
    GroupSums sums;
    kAcross == 0 ? sums.start(layer_.biases.data() + first) : sums.clear();
    scratch_.lookahead.fetch_some();
    add_product(sums);
    sums.keep(waiting_.lower);
    add_product(sums);
    sums.halve(forgotten(waiting_.lower));
    scratch_.lookahead.fetch_some();
    add_product(sums);
    go_across<kAcross>(sums, 0, first, out[0]);
    sums.resume(forgotten(waiting_.lower));
    add_product(sums);
    go_across<kAcross>(sums, 1, first, out[1]);
  }

  // `sums` is that product of one row.
  template <int kAcross>
  HWY_INLINE void go_across(GroupSums& sums, int row, int first, TensorRow out) {
    auto &even = waiting_.even[row], &odd = waiting_.odd[row];
    if constexpr (kAcross > 0) sums.take_in(forgotten(kAcross == 2 ? even : odd));
    if constexpr (kAcross == 0) {
      sums.keep(odd);
    } else if constexpr (kAcross == 1) {
      sums.halve(forgotten(odd));
      sums.keep(even);
    } else if constexpr (kAcross == 2) {
      sums.write(layer_, {even.words.data(), GroupSums::kSpan}, 0);
    } else {
      const TensorRow evens{even.words.data(), GroupSums::kSpan};
      sums.finish(layer_, [=](Words odds, int pair, int at) WHET_INLINE_LAMBDA {
        const auto both = interleaved(kPairs, load_as<std::int32_t>(evens.line(pair) + at), hn::BitCast(kPairs, odds));
        store(both[0], out.line(first / 2 + pair) + 2 * at);
        store(both[1], out.line(first / 2 + pair) + 2 * at + kPairLanes);
      });
    }
  }

  const PackedConvolution& layer_;
  WinogradScratch& scratch_;
  Waiting& waiting_;
  int lines_;
  const std::int32_t* weights_;
  const std::int32_t* factors_ = nullptr;
};

template <typename GroupSums>
HWY_NOINLINE void tiles_in_groups(const PackedConvolution& layer, const WinogradInput& in, int left, int right,
                                  WinogradScratch& scratch, const TwoRows& out) {
  constexpr int kSpan = GroupSums::kSpan;
  typename Tiles<GroupSums>::Waiting waiting;
  for (int tile = left; tile < right; tile += kSpan) {
    for (int at = 0; at < kSpan; at += kPairLanes) transform(in, 2 * (tile + at), kSpan, scratch.factors.data() + at);
    Tiles<GroupSums> tiles(layer, static_cast<int>(in.wide[0].size()), scratch, waiting);
    for (int first = 0; first < layer.outputs; first += GroupSums::kOutputs) {
      tiles.convolve(first, {out[0].from(2 * tile), out[1].from(2 * tile)});
    }
  }
}

}  // namespace

void rows_by_tiles(const PackedConvolution& layer, const WinogradInput& in, int width, WinogradScratch& scratch,
                   const TwoRows& out) {
  scratch.factors.resize(std::max(scratch.factors.size(), 16 * in.wide[0].size() * kMostVectors * kPairLanes));
  across_row(layer, (width + 1) / 2, [&](auto kind, int left, int right) {
    tiles_in_groups<typename decltype(kind)::type>(layer, in, left, right, scratch, out);
  });
}

}  // namespace whet::network::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace whet::network {

HWY_EXPORT(rows_by_tiles);

void convolve_tiles(const PackedConvolution& layer, const WinogradInput& in, int width, WinogradScratch& scratch,
                    const TwoRows& out) {
  HWY_DYNAMIC_DISPATCH(rows_by_tiles)(layer, in, width, scratch, out);
}

}  // namespace whet::network
#endif
