#include "restore/motion.h"

#include <algorithm>
#include <cstdlib>
#include <limits>

#include "core/parallel.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "restore/motion.cpp"
#include <hwy/foreach_target.h>
// The order matters: foreach_target.h comes before any header that uses vectors.
#include "restore/fixed_point-inl.h"

HWY_BEFORE_NAMESPACE();
namespace whet::restore::HWY_NAMESPACE {
namespace {

constexpr int kSide = kBlock / 2;  // of the window that is matched, at every level
constexpr hn::FixedTag<std::int16_t, kSide> kRow;

class Matcher {
 public:
  Matcher(const Samples& current, const Samples& reference, int left, int top)
      : origin_(reference.row(top) + left),
        stride_(reference.stride()),
        least_{-left - kSide, -top - kSide},
        most_{reference.width() - left, reference.height() - top} {
    for (int y = 0; y < kSide; ++y) rows_[y] = hn::LoadU(kRow, current.row(top + y) + left);
    // Noise alone should not move a block.
    best_cost_ = cost({}) * 15 / 16;
  }

  HWY_INLINE void consider(Motion motion) {
    motion = {std::clamp(motion.x, least_.x, most_.x), std::clamp(motion.y, least_.y, most_.y)};
    if (motion == best_ || motion == Motion()) return;
    if (const int tried = cost(motion); tried < best_cost_) {
      best_cost_ = tried;
      best_ = motion;
    }
  }

  void descend() {
    constexpr int kMostSteps = 3;
    for (int step = 0; step < kMostSteps; ++step) {
      const Motion from = best_;
      for (const Motion side : {Motion{-1, 0}, {1, 0}, {0, -1}, {0, 1}}) consider({from.x + side.x, from.y + side.y});
      if (best_ == from) return;
    }
  }

  Motion best() const { return best_; }

  // Places the tip of a V through the costs on each side.
  Motion refined(int steps) const {
    const int centre = cost(best_);
    const auto offset = [&](int dx, int dy) HWY_ATTR {
      const int before = cost({best_.x - dx, best_.y - dy}), after = cost({best_.x + dx, best_.y + dy});
      const int slope = std::max(before, after) - centre;
      return std::clamp(steps * (before - after) / (2 * std::max(slope, 0) + centre / 4 + 1), -steps / 2, steps / 2);
    };
    return {steps * best_.x + offset(1, 0), steps * best_.y + offset(0, 1)};
  }

 private:
  HWY_INLINE int cost(Motion motion) const {
    const std::int16_t* row = origin_ + motion.y * stride_ + motion.x;
    auto sum = hn::Zero(kRow);
    WHET_UNROLLED
    for (int y = 0; y < kSide; ++y) sum += hn::Abs(rows_[y] - hn::LoadU(kRow, row + y * stride_));
    const hn::Repartition<std::int32_t, decltype(kRow)> wide;
    return hn::GetLane(hn::SumOfLanes(wide, pair_products_in(wide, sum, hn::Set(kRow, 1))));
  }

  std::array<hn::Vec<decltype(kRow)>, kSide> rows_;
  const std::int16_t* origin_;
  std::ptrdiff_t stride_;
  Motion least_, most_;
  Motion best_;
  int best_cost_ = 0;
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
void match_rows(const Samples& current, const Samples& reference, const Grid<Motion>* coarser, int steps,
                Grid<Motion>& field, int top, int bottom) {
  constexpr int kReach = 4;
  for (int y = top; y < bottom; ++y) {
    for (int x = 0; x < field.width(); ++x) {
      Matcher matcher(current, reference, x * kSide, y * kSide);
      if (coarser == nullptr) {
        for (int dy = -kReach; dy <= kReach; ++dy) {
          for (int dx = dy % 2 == 0 ? -kReach : 1 - kReach; dx <= kReach; dx += 2) matcher.consider({dx, dy});
        }
      } else {
        for (const int row : {y / 2, y / 2 + y % 2 * 2 - 1}) {
          for (const int column : {x / 2, x / 2 + x % 2 * 2 - 1}) {
            const Motion parent = coarser->row(row)[column];
            matcher.consider({2 * parent.x, 2 * parent.y});
          }
        }
      }
      matcher.descend();
      field.row(y)[x] = steps > 1 ? matcher.refined(steps) : matcher.best();
    }
    field.extend_row(y);
  }
}

}  // namespace whet::restore::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace whet::restore {

HWY_EXPORT(halve_rows);
HWY_EXPORT(match_rows);

void MotionSearch::set_current(const Samples& luma) {
  // A window may overhang the last samples, and then move wholly outside.
  constexpr int kMargin = kBlock + 2;
  const Samples* larger = &luma;
  for (Samples& level : current_) {
    level.resize(larger->width() / 2, larger->height() / 2, kMargin);
    parallel_rows(level.height(), [&](int top, int bottom) {
      HWY_DYNAMIC_DISPATCH(halve_rows)(*larger, larger == &luma ? 2 + kDroppedBits : 2, level, top, bottom);
    });
    larger = &level;
  }
}

int MotionSearch::block_mean(int x, int y) const {
  const std::int16_t* upper = current_.back().row(2 * y) + 2 * x;
  const std::int16_t* lower = upper + current_.back().stride();
  return (upper[0] + upper[1] + lower[0] + lower[1]) * (1 << kDroppedBits) / 4;
}

const Grid<Motion>& MotionSearch::search() {
  constexpr int kSide = kBlock / 2;
  for (int level = kLevels - 1; level >= 0; --level) {
    const Samples& current = current_.at(level);
    const Grid<Motion>* coarser = level + 1 < kLevels ? &fields_.at(level + 1) : nullptr;
    Grid<Motion>& field = fields_.at(level);
    field.resize((current.width() + kSide - 1) / kSide, (current.height() + kSide - 1) / kSide, 1);
    parallel_rows(field.height(), [&](int top, int bottom) {
      HWY_DYNAMIC_DISPATCH(match_rows)
      (current, reference_.at(level), coarser, level == 0 ? 2 * kSubpixels : 1, field, top, bottom);
    });
  }
  return fields_[0];
}

}  // namespace whet::restore
#endif
