#include "convolve/reshuffle/reshuffler.h"

#include <algorithm>
#include <limits>

#include "core/aligned.h"
#include "core/parallel.h"

namespace whet {
namespace {

// Deeper samples would overflow a narrow lane after a few additions.
constexpr int kDeepestNarrow = 11;

constexpr int kTileWidth = 256;

int parts(int length, int part) { return (length + part - 1) / part; }

// The sheets of several frames would push each other out of the cache. So their tiles are only as tall as repays the
// rows that a tile fetches beyond itself.
int tallest_tile(const ReshufflePlan& plan, ReshuffleAccess access) {
  constexpr int kRowsToRepayOverlap = 7;
  if (plan.frames.size() <= 1 || access == ReshuffleAccess::kSingleInput) return kTallestReshuffleTile;
  const int overlap = round_up(std::max(1, plan.kernel_height - 1), kReshuffleBlockRows);
  return std::min(kRowsToRepayOverlap * overlap, kTallestReshuffleTile);
}

}  // namespace

void Reshuffler::prepare(Kernel kernel, const ReshuffleTerms& terms, int depth, const ReshuffleOptions& options) {
  access_ = options.access;
  const bool scatters = access_ == ReshuffleAccess::kSingleInput;
  // Seen from the input, every link points the other way.
  const int slice = kernel.width * kernel.height;
  for (auto first = kernel.taps.begin(); scatters && first != kernel.taps.end(); first += slice) {
    std::reverse(first, first + slice);
  }
  const bool narrow = options.narrow_lanes && !scatters && depth <= kDeepestNarrow;
  const int narrow_taps = narrow ? std::numeric_limits<std::uint16_t>::max() / ((1 << depth) - 1) : 0;
  plan_ = plan_reshuffle(kernel, terms,
                         {.narrow_taps = narrow_taps, .sum_runs = options.sum_runs, .single_input = scatters});
}

void Reshuffler::run(std::span<const Plane> recent, Plane& out) {
  const Plane& in = recent.front();
  // Tiles set the order in which floats are added, so they follow from the picture alone.
  const int tile_height =
      round_up(parts(in.height(), parts(in.height(), tallest_tile(plan_, access_))), kReshuffleBlockRows);
  const int across = parts(in.width(), kTileWidth);
  const auto sweep = access_ == ReshuffleAccess::kSingleInput ? sweep_single_input : sweep_single_output;
  parallel_for(across * parts(in.height(), tile_height), work_, [&](int index, WorkSheets& work) {
    Rect tile{.x = index % across * kTileWidth, .y = index / across * tile_height};
    tile.width = std::min(kTileWidth, in.width() - tile.x);
    tile.height = std::min(tile_height, in.height() - tile.y);
    sweep(plan_, recent, tile, work, out);
  });
}

}  // namespace whet
