// The mask is (1, −1, −1, 1) across times the same down. It is blind to shading and to level and upright edges, and
// its band is low enough to see the coarse grain that a camera's processing leaves.
#include "metrics/noise.h"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>
#include <span>

#include "core/parallel.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "metrics/noise.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "simd/lanes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace whet::HWY_NAMESPACE {
namespace {

template <typename Lane, typename Sample>
HWY_INLINE Vector<Lane> bend(const Sample* samples) {
  return load_as<Lane>(samples) - load_as<Lane>(samples + 1) - load_as<Lane>(samples + 2) + load_as<Lane>(samples + 3);
}

template <typename Sample, typename Lane>
void sum_blocks_of(const Plane& luma, const Rect& first, std::span<NoiseMeter::Block> blocks, PaddedRow& scratch) {
  const int width = first.width * static_cast<int>(blocks.size());
  Lane* columns = scratch.as<Lane>(width);
  for (int x = 0; x < width; x += kLanes<Lane>) {
    const auto bend_of_row = [&](int y) WHET_INLINE_LAMBDA { return bend<Lane>(luma.row<Sample>(first.y + y) + x); };
    auto oldest = bend_of_row(0);
    auto older = bend_of_row(1);
    auto old = bend_of_row(2);
    auto total = splat<Lane>(0);
    for (int y = 0; y < first.height; ++y) {
      const auto newest = bend_of_row(y + 3);
      total += hn::Abs(oldest - older - old + newest);
      oldest = older;
      older = old;
      old = newest;
    }
    store(total, columns + x);
  }
  const Sample* samples = luma.row<Sample>(first.y);
  for (NoiseMeter::Block& block : blocks) {
    block = {.response = std::accumulate(columns, columns + first.width, 0),
             .level = std::accumulate(samples, samples + first.width, 0)};
    columns += first.width;
    samples += first.width;
  }
}

// A row of blocks, which are no higher than 16, so that an 8-bit column's sum fits 16 bits.
void sum_blocks(const Plane& luma, const Rect& first, std::span<NoiseMeter::Block> blocks, PaddedRow& scratch) {
  luma.depth() > 8 ? sum_blocks_of<std::uint16_t, std::int32_t>(luma, first, blocks, scratch)
                   : sum_blocks_of<std::uint8_t, std::int16_t>(luma, first, blocks, scratch);
}

}  // namespace
}  // namespace whet::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace whet {

HWY_EXPORT(sum_blocks);

namespace {

std::int32_t nth_least(std::vector<std::int32_t>& values, std::ptrdiff_t rank) {
  std::ranges::nth_element(values, values.begin() + rank);
  return values[rank];
}

}  // namespace

double NoiseMeter::measure(const Plane& luma) {
  constexpr int kMaskSide = 4;
  constexpr int kBlockSide = 16;
  constexpr int kMostRows = 32;  // of blocks; more would only cost time
  const int width = luma.width() - kMaskSide + 1;
  const int height = luma.height() - kMaskSide + 1;
  if (width <= 0 || height <= 0) return 0;
  const Rect size{.width = std::min(width, kBlockSide), .height = std::min(height, kBlockSide)};
  const int columns = width / size.width;
  const int whole_rows = height / size.height;
  const int rows = std::min(whole_rows, kMostRows);
  blocks_.resize(static_cast<std::size_t>(columns) * rows);
  parallel_for(rows, scratch_, [&](int row, PaddedRow& scratch) {
    const Rect first{0, row * whole_rows / rows * size.height, size.width, size.height};
    HWY_DYNAMIC_DISPATCH(sum_blocks)(luma, first, std::span(blocks_).subspan(row * columns, columns), scratch);
  });

  // What white noise of one level gives: the mask's norm is 4, and a Gaussian's mean magnitude is √(2/π).
  const int scale = luma.format().scale();
  const double unit = 4 * std::sqrt(2 / std::numbers::pi) * size.width * size.height * scale;
  // Clipping wipes out noise. But where most of a picture is plain black or white, as on a page, it is truly clean.
  const auto clipped = [&](const Block& block) {
    const int level = block.level / (size.width * scale);
    return (level < 20 || level > 231) && block.response < unit / 2;
  };
  const bool mostly_clipped = 2 * std::ranges::count_if(blocks_, clipped) >= std::ssize(blocks_);
  const auto counts = [&](const Block& block) { return mostly_clipped || !clipped(block); };
  responses_.clear();
  for (const Block& block : blocks_) {
    if (counts(block)) responses_.push_back(block.response);
  }
  const std::int32_t quartile = nth_least(responses_, std::ssize(responses_) / 4);

  // Texture varies from place to place, and noise is the floor beneath it, so the very smoothest blocks set the level.
  // But those far below the rest are drawn, like a caption's box, and their neighbours may be partly so.
  const auto is_blank = [&](const Block& block) { return !counts(block) || block.response < quartile / 8; };
  const auto is_near_blank = [&](int column, int row) {
    for (int y = std::max(row - 1, 0); y < std::min(row + 2, rows); ++y) {
      const auto line = blocks_.begin() + y * columns;
      if (std::any_of(line + std::max(column - 1, 0), line + std::min(column + 2, columns), is_blank)) return true;
    }
    return false;
  };
  responses_.clear();
  for (int index = 0; index < rows * columns; ++index) {
    if (!is_near_blank(index % columns, index / columns)) responses_.push_back(blocks_[index].response);
  }
  if (responses_.empty()) return quartile / unit;
  const std::int32_t floor = std::min(nth_least(responses_, std::ssize(responses_) / 50), quartile);

  // Those alone would read low, so all the blocks that are about as smooth count.
  std::erase_if(responses_, [limit = floor + floor * 2 / 5](std::int32_t response) { return response > limit; });
  if (responses_.empty()) return quartile / unit;
  return std::accumulate(responses_.begin(), responses_.end(), 0.0) / static_cast<double>(responses_.size()) / unit;
}

}  // namespace whet
#endif
