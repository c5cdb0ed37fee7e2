#include "temporal/running_mean.h"

#include <algorithm>
#include <cstring>
#include <utility>

#include "core/parallel.h"
#include "temporal/warp.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "temporal/running_mean.cpp"
#include <hwy/foreach_target.h>
// The order matters: foreach_target.h comes before any header that uses vectors.
#include "simd/fixed_point-inl.h"

HWY_BEFORE_NAMESPACE();
namespace whet::temporal::HWY_NAMESPACE {

using namespace fixed_point::HWY_NAMESPACE;

namespace {

// Over 3×3 cells, with weights 1, 2, 1 each way.
HWY_INLINE Vector<float> smoothed(const PaddedGrid<float>& grid, int x, int y) {
  const auto across = [&](const float* at) WHET_INLINE_LAMBDA {
    return hn::MulAdd(load_as<float>(at), splat(2.0F), load_as<float>(at - 1) + load_as<float>(at + 1));
  };
  const float* centre = grid.row(y) + x;
  const auto sum =
      hn::MulAdd(across(centre), splat(2.0F), across(centre - grid.stride()) + across(centre + grid.stride()));
  return sum * splat(1.0F / 16);
}

HWY_INLINE void blend(const std::int16_t* frame, Words weights, std::int16_t* mean) {
  // Interpolation overshoots, and must not do so more and more.
  const Words prediction = hn::Clamp(load(mean), words(-kMidGrey), words(kMidGrey));
  store(prediction + hn::MulFixedPoint15(load(frame) - prediction, weights), mean);
}

}  // namespace

// `mean` and `variance` hold their predictions. `precision` has a row of 1 / noise for each kind of mismatch, and then
// one that is 0 where the frame is repeated.
void merge_row(const Picture& frame, const CellStatistics& cells, const PaddedGrid<float>& precision, int y,
               float least_weight, PaddedGrid<float>& variance, Picture& mean) {
  // For each kind of mismatch: the multiple of the noise that chance explains, and how much the rest counts.
  constexpr Mismatch kChance{1.2F, 2.0F, 3.5F};
  constexpr Mismatch kDistrust{0.35F, 0.18F, 0.12F};
  // What a cell is taken to change by unseen. It holds the weight of a new frame above a tenth.
  constexpr float kDrift = 0.012F;
  const auto one = splat(1.0F);
  for (int x = 0, end = variance.width(); x < end; x += kLanes<float>) {
    const auto held = load_as<float>(variance.row(y) + x);
    auto excess = splat(0.0F);
    WHET_UNROLLED
    for (int kind = 0; kind < kMismatchKinds; ++kind) {
      const auto mismatch = smoothed(cells.mismatch[kind], x, y) * load_as<float>(precision.row(kind) + x);
      excess = hn::Max(excess, hn::NegMulAdd(held + one, splat(kChance[kind]), mismatch) * splat(kDistrust[kind]));
    }
    // The same noise again is no new evidence, so a repeated cell changes only where the mean is plainly wrong.
    const auto fresh = load_as<float>(precision.row(kMismatchKinds) + x);
    const auto error = hn::MulAdd(excess, hn::MulAdd(excess, splat(0.15F), one), fresh * (held + splat(kDrift)));
    const auto ideal = error / (error + one), weight = hn::Max(ideal, fresh * splat(least_weight));
    // In units of the noise, a Kalman filter's variance is its weight. Any other weight leaves more.
    const auto left_over = hn::MulAdd((weight - ideal) * (weight - ideal), error + one, ideal);
    store(hn::MulAdd((one - fresh) * (one - weight), held, left_over), variance.row(y) + x);

    const auto fixed = hn::ConvertTo(Tag<std::int32_t>(), weight * splat(32767.0F));
    const auto twice = hn::ShiftLeft<16>(fixed) | fixed;
    const auto fourfold = interleaved(kPairs, twice, twice);
    WHET_UNROLLED
    for (int half = 0; half < 2; ++half) {
      const Words weights = hn::BitCast(kWords, fourfold[half]);
      const int left = x * kCell + half * kWordLanes;
      WHET_UNROLLED
      for (int row = 0; row < kCell; ++row) {
        blend(frame.luma().row(y * kCell + row) + left, weights, mean.luma().row(y * kCell + row) + left);
      }
    }
    for (const int plane : {1, 2}) {
      for (const int row : {2 * y, 2 * y + 1}) {
        blend(frame.planes[plane].row(row) + 2 * x, hn::BitCast(kWords, twice), mean.planes[plane].row(row) + 2 * x);
      }
    }
  }
  variance.extend_row(y);
  for (int plane = 0; plane < 3; ++plane) {
    const int rows = plane == 0 ? kCell : kCell / 2;
    for (int row = y * rows; row < (y + 1) * rows; ++row) mean.planes[plane].extend_row(row);
  }
}

}  // namespace whet::temporal::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace whet::temporal {
namespace {

bool is_held(const PaddedGrid<BlockMatch>& matches) {
  constexpr double kNearlyAll = 0.99;
  return share_of(matches, [](const BlockMatch& match) { return match.repeated; }) >= kNearlyAll;
}

}  // namespace

HWY_EXPORT(merge_row);

bool RunningMean::continues(const Frame& frame) const {
  return frames_ > 0 && frame.width() == frame_.width && frame.height() == frame_.height;
}

void RunningMean::add(const Frame& frame) {
  if (!continues(frame)) reset();
  // The first frame is made ready for the search only now, since a still never needs that.
  if (frames_ == 1) {
    search_.resize_like(frame_.luma());
    parallel_for(matches_.height(), [&](int block_row) { search_.set_current(frame_.luma(), block_row); });
  }
  if (frames_ > 0) std::swap(earlier_, merged_ ? mean_ : frame_);
  std::swap(earlier_variance_, variance_);
  std::swap(earlier_matches_, matches_);
  search_.advance();
  scene_.advance();
  noise_.advance();
  serial_ += frames_ == 0 ? 2 : 1;
  frames_ = std::min(frames_, easing_frames_) + 1;
  merge(frame);
}

void RunningMean::replace_newest(const Frame& frame) { continues(frame) ? merge(frame) : add(frame); }

void RunningMean::merge(const Frame& frame) {
  frame_.resize(frame.width(), frame.height());
  if (frames_ > 1) search_.resize_like(frame_.luma());
  const int across = frame_.luma().width() / kBlock, down = frame_.luma().height() / kBlock;
  parallel_for(down, [&](int block_row) {
    load_blocks(frame, block_row, frame_);
    if (frames_ > 1) search_.set_current(frame_.luma(), block_row);
  });
  variance_.resize(across * kCellsInBlock, down * kCellsInBlock, 2 * kCellsInBlock);
  matches_.resize(across, down, 1);
  if (frames_ == 1) scene_.reset();
  merged_ = frames_ > 1 && follow_motion();
  if (!merged_) {
    variance_.fill(1);
    matches_.fill({});
    noise_.reset();
    return;
  }

  mean_.resize(frame_.width, frame_.height);
  cells_.resize(frame_);
  blocks_.resize(static_cast<std::size_t>(across) * down);
  // Some rows of blocks tell the noise. The rest are then merged as soon as they are predicted, while in the cache.
  constexpr int kBlocksForNoise = 1024;
  const int spacing = std::min(across * down / kBlocksForNoise + 1, down), groups = (down + spacing - 1) / spacing;
  parallel_for(groups, [&](int group) { predict(group * spacing, true); });
  // A held frame brings the same noise again, which would pass for less.
  if (noise_.remembered_deviation() == 0 || !is_held(matches_)) noise_.update(blocks_, across, spacing);
  parallel_for(groups, scratch_, [&](int group, PaddedGrid<float>& own) {
    const int first = group * spacing, end = std::min(first + spacing, down);
    for (int y = first; y < end; ++y) {
      if (y + 1 < end) predict(y + 1, false);
      // A row of cells needs those beside it, so a group's first is left to the group above.
      merge_cells(y == 0 ? 0 : y * kCellsInBlock + 1, std::min((y + 1) * kCellsInBlock + 1, variance_.height()), own);
    }
  });
}

// False at a cut.
bool RunningMean::follow_motion() {
  // Fresh noise changes a block by over half its deviation. A codec's second go at one picture changes it far less.
  search_.search(0.03F + 0.1F * noise_.remembered_deviation(), matches_);
  scene_.measure(frame_, earlier_, matches_);
  return !scene_.cut();
}

void RunningMean::merge_cells(int top, int bottom, PaddedGrid<float>& scratch) {
  const int across = variance_.width() / kCellsInBlock;
  scratch.resize(variance_.width(), kMismatchKinds + 1, 0);
  for (int y = top; y < bottom; ++y) {
    for (int x = 0; x < across && (y == top || y % kCellsInBlock == 0); ++x) {
      const Mismatch& precision = noise_.precision(blocks_[y / kCellsInBlock * across + x].brightness);
      for (int kind = 0; kind < kMismatchKinds; ++kind) {
        std::fill_n(scratch.row(kind) + x * kCellsInBlock, kCellsInBlock, precision[kind]);
      }
      const bool repeated = matches_.row(y / kCellsInBlock)[x].repeated;
      std::fill_n(scratch.row(kMismatchKinds) + x * kCellsInBlock, kCellsInBlock, repeated ? 0.0F : 1.0F);
    }
    HWY_DYNAMIC_DISPATCH(merge_row)(frame_, cells_, scratch, y, least_weight(), variance_, mean_);
  }
}

void RunningMean::predict(int block_row, bool for_noise) {
  const int across = variance_.width() / kCellsInBlock, top = block_row * kCellsInBlock;
  BlockMatch* matches = matches_.row(block_row);
  warp_blocks(earlier_, frame_, scene_.light(), block_row, earlier_matches_, matches, mean_);
  for (int y = top; y < top + kCellsInBlock; ++y) {
    // Most blocks take their variances from these rows, a few bytes at a time.
    for (int x = 0; x < variance_.width(); x += PaddedGrid<float>::kAlignment) {
      __builtin_prefetch(earlier_variance_.row(y) + x);
      __builtin_prefetch(variance_.row(y) + x, 1);
    }
    measure_cells(frame_, mean_, y, for_noise, cells_);
  }

  const auto in_cells = [](int steps) {
    return (steps + (steps < 0 ? -1 : 1) * kCell * kSubpixels / 2) / (kCell * kSubpixels);
  };
  for (int block = 0; block < across; ++block) {
    const int left = block * kCellsInBlock;
    const Motion motion = matches[block].motion;
    if (matches[block].repeated) matches[block].motion = earlier_matches_.row(block_row)[block].motion;
    for (int y = top; y < top + kCellsInBlock; ++y) {
      std::memcpy(variance_.row(y) + left, earlier_variance_.row(y + in_cells(motion.y)) + left + in_cells(motion.x),
                  kCellsInBlock * sizeof(float));
    }
    const auto mean_of = [&](const PaddedGrid<float>& grid) {
      std::array<float, kCellsInBlock> sums{};
      for (int y = top; y < top + kCellsInBlock; ++y) {
        for (int x = 0; x < kCellsInBlock; ++x) sums[x] += grid.row(y)[left + x];
      }
      return ((sums[0] + sums[1]) + (sums[2] + sums[3])) / (kCellsInBlock * kCellsInBlock);
    };
    BlockStatistics& statistics = blocks_[block_row * across + block];
    statistics.brightness = NoiseProfile::shade_of(search_.block_mean(block, block_row));
    if (!for_noise) continue;
    const float share = 1 / (1 + mean_of(variance_));
    for (int kind = 0; kind < kMismatchKinds; ++kind)
      statistics.mismatch[kind] = share * mean_of(cells_.mismatch[kind]);
    statistics.contrast = mean_of(cells_.contrast);
  }
}

}  // namespace whet::temporal
#endif
