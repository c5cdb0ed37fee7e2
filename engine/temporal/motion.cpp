#include "temporal/motion.h"

#include <algorithm>
#include <utility>

#include "core/parallel.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "temporal/motion.cpp"
#include <hwy/foreach_target.h>
// The order matters: foreach_target.h comes before any header that uses vectors.
#include "simd/fixed_point-inl.h"

HWY_BEFORE_NAMESPACE();
namespace whet::temporal::HWY_NAMESPACE {

using namespace fixed_point::HWY_NAMESPACE;

namespace {

constexpr int kSide = kBlock / 2;  // of the window that is matched, at every level
constexpr hn::FixedTag<std::int16_t, kSide> kRow;
constexpr hn::FixedTag<std::int32_t, kSide / 2> kParts;

class Matcher {
 public:
  HWY_INLINE Matcher(const Samples& current, const Samples& reference, int left, int top)
      : origin_(reference.row(top) + left),
        stride_(reference.stride()),
        least_{-left - kSide, -top - kSide},
        most_{reference.width() - left, reference.height() - top} {
    for (int y = 0; y < kSide; ++y) rows_[y] = hn::LoadU(kRow, current.row(top + y) + left);
    best_cost_ = cost({});
    // Noise alone should not move a block.
    to_beat_ = best_cost_ * 7 / 8;
  }

  HWY_INLINE int best_cost() const { return best_cost_; }

  HWY_INLINE void consider(Motion motion) {
    motion = limited(motion);
    if (motion == best_ || motion == Motion()) return;
    keep_if_better(motion, cost(motion));
  }

  // Goes downhill from the best so far. The result is in `steps` to a sample.
  HWY_INLINE Motion descend(int steps) {
    constexpr int kMostMoves = 3;
    Costs around = costs_around(best_);
    for (int move = 0; move < kMostMoves; ++move) {
      const Motion from = best_;
      for (std::size_t side = 0; side < kSides.size(); ++side) {
        const Motion to{from.x + kSides[side].x, from.y + kSides[side].y};
        if (around[side] < to_beat_ && to == limited(to)) keep_if_better(to, around[side]);
      }
      if (best_ == from) break;
      around = costs_around(best_);
    }
    if (steps == 1) return best_;
    // Places the tip of a V through the costs on each side.
    const auto offset = [&](int before, int after) {
      const int slope = std::max(std::max(before, after) - best_cost_, 0);
      return std::clamp(steps * (before - after) / (2 * slope + best_cost_ / 4 + 1), -steps / 2, steps / 2);
    };
    return {steps * best_.x + offset(around[0], around[1]), steps * best_.y + offset(around[2], around[3])};
  }

 private:
  static constexpr std::array<Motion, 4> kSides{{{-1, 0}, {1, 0}, {0, -1}, {0, 1}}};
  using Costs = std::array<std::int32_t, kSides.size()>;

  HWY_INLINE Motion limited(Motion motion) const {
    return {std::clamp(motion.x, least_.x, most_.x), std::clamp(motion.y, least_.y, most_.y)};
  }

  HWY_INLINE void keep_if_better(Motion motion, int tried) {
    if (tried >= to_beat_) return;
    to_beat_ = best_cost_ = tried;
    best_ = motion;
  }

  // Its lanes add up to the sum of absolute differences.
  HWY_INLINE hn::Vec<decltype(kParts)> cost_in_parts(Motion motion) const {
    const std::int16_t* row = origin_ + motion.y * stride_ + motion.x;
    auto sum = hn::Zero(kRow);
    WHET_UNROLLED
    for (int y = 0; y < kSide; ++y) sum += hn::Abs(rows_[y] - hn::LoadU(kRow, row + y * stride_));
    return pair_products(sum, hn::Set(kRow, 1));
  }

  HWY_INLINE int cost(Motion motion) const { return hn::GetLane(hn::SumOfLanes(kParts, cost_in_parts(motion))); }

  HWY_INLINE Costs costs_around(Motion centre) const {
    const auto at = [&](int side) WHET_INLINE_LAMBDA {
      return cost_in_parts({centre.x + kSides[side].x, centre.y + kSides[side].y});
    };
    const auto halved = [](auto low, auto high) WHET_INLINE_LAMBDA {
      return hn::ConcatEven(kParts, high, low) + hn::ConcatOdd(kParts, high, low);
    };
    Costs costs;
    hn::StoreU(halved(halved(at(0), at(1)), halved(at(2), at(3))), kParts, costs.data());
    return costs;
  }

  std::array<hn::Vec<decltype(kRow)>, kSide> rows_;
  const std::int16_t* origin_;
  std::ptrdiff_t stride_;
  Motion least_, most_;
  Motion best_;
  int best_cost_ = 0;
  int to_beat_ = 0;
};

}  // namespace

// Each sample is the sum of four, divided by 2 to the power of `shift`.
void halve_rows(const Samples& in, int shift, Samples& out, int top, int bottom) {
  for (int y = top; y < bottom; ++y) {
    const std::int16_t *upper = in.row(2 * y), *lower = in.row(2 * y + 1);
    std::int16_t* halved = out.row(y);
    for (int x = 0, end = out.width(); x < end; x += kWordLanes) {
      const Words low = load(upper + 2 * x) + load(lower + 2 * x);
      const Words high = load(upper + 2 * x + kWordLanes) + load(lower + 2 * x + kWordLanes);
      const Words sum = hn::SaturatedAdd(hn::ConcatEven(kWords, high, low), hn::ConcatOdd(kWords, high, low));
      store(hn::ShiftRightSame(sum, shift), halved + x);
    }
    out.extend_row(y);
  }
}

// With no `coarser` field, every nearby position is tried. `steps` above 1 asks for fractions of a sample.
void match_row(const Samples& current, const Samples& reference, const PaddedGrid<BlockMatch>* coarser, int steps,
               int least_cost, PaddedGrid<BlockMatch>& field, int y) {
  constexpr int kReach = 4;
  for (int x = 0; x < field.width(); ++x) {
    Matcher matcher(current, reference, x * kSide, y * kSide);
    if (matcher.best_cost() < least_cost) {
      field.row(y)[x] = {.repeated = true};
      continue;
    }
    if (coarser == nullptr) {
      for (int dy = -kReach; dy <= kReach; ++dy) {
        for (int dx = dy % 2 == 0 ? -kReach : 1 - kReach; dx <= kReach; dx += 2) matcher.consider({dx, dy});
      }
    } else {
      const BlockMatch *near = coarser->row(y / 2), *far = coarser->row(y / 2 + y % 2 * 2 - 1);
      const int beside = x / 2 + x % 2 * 2 - 1;
      Motion tried;
      for (const Motion parent : {near[x / 2].motion, near[beside].motion, far[x / 2].motion, far[beside].motion}) {
        if (std::exchange(tried, parent) != parent) matcher.consider({2 * parent.x, 2 * parent.y});
      }
    }
    field.row(y)[x] = {.motion = matcher.descend(steps)};
  }
  field.extend_row(y);
}

}  // namespace whet::temporal::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace whet::temporal {

HWY_EXPORT(halve_rows);
HWY_EXPORT(match_row);

void MotionSearch::resize_like(const Samples& luma) {
  // A window may overhang the last samples, and then move wholly outside.
  constexpr int kMargin = kBlock + 2;
  for (int level = 0; level < kLevels; ++level) {
    current_.at(level).resize(luma.width() >> (level + 1), luma.height() >> (level + 1), kMargin);
  }
}

void MotionSearch::set_current(const Samples& luma, int block_row) {
  const Samples* larger = &luma;
  int rows = kBlock;
  for (Samples& level : current_) {
    rows /= 2;
    const int shift = larger == &luma ? 2 + kDroppedBits : 2;
    HWY_DYNAMIC_DISPATCH(halve_rows)(*larger, shift, level, block_row * rows, (block_row + 1) * rows);
    larger = &level;
  }
}

int MotionSearch::block_mean(int x, int y) const {
  const std::int16_t* upper = current_.back().row(2 * y) + 2 * x;
  const std::int16_t* lower = upper + current_.back().stride();
  return (upper[0] + upper[1] + lower[0] + lower[1]) * (1 << kDroppedBits) / 4;
}

void MotionSearch::search(float least_change, PaddedGrid<BlockMatch>& matches) {
  constexpr int kSide = kBlock / 2;
  const auto least_cost = static_cast<int>(least_change * (kLevel >> kDroppedBits) * kSide * kSide);
  const PaddedGrid<BlockMatch>* coarser = nullptr;
  for (int level = kLevels - 1; level >= 0; --level) {
    const Samples& current = current_.at(level);
    const bool finest = level == 0;
    PaddedGrid<BlockMatch>& field = finest ? matches : coarser_.at(level - 1);
    field.resize((current.width() + kSide - 1) / kSide, (current.height() + kSide - 1) / kSide, 1);
    parallel_for(field.height(), [&](int y) {
      HWY_DYNAMIC_DISPATCH(match_row)
      (current, reference_.at(level), coarser, finest ? 2 * kSubpixels : 1, finest ? least_cost : 0, field, y);
    });
    coarser = &field;
  }
}

}  // namespace whet::temporal
#endif
