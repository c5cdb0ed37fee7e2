#include "media/input/field_metrics.h"

#include <algorithm>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "media/input/field_metrics.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace whet::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

// A block's sums fit in 16 bits.
using Block = hn::CappedTag<std::int16_t, kFieldBlockWidth>;
using Samples = hn::Vec<Block>;

template <bool deep>
HWY_INLINE Samples load(const Field& field, int x, int y) {
  const std::uint8_t* row = field.first_row + y * field.stride;
  if constexpr (deep) {
    const hn::Rebind<std::uint16_t, Block> words;
    const auto scaled =
        hn::ShiftRightSame(hn::LoadU(words, reinterpret_cast<const std::uint16_t*>(row) + x), field.depth - 8);
    return hn::BitCast(Block(), hn::And(scaled, hn::Set(words, 255)));
  } else {
    return hn::PromoteTo(Block(), hn::LoadU(hn::Rebind<std::uint8_t, Block>(), row + x));
  }
}

HWY_INLINE int sum_of(Samples lanes) {
  std::int16_t values[kFieldBlockWidth] = {};
  hn::StoreU(lanes, Block(), values);
  int sum = 0;
  for (const std::int16_t value : values) sum += value;
  return sum;
}

// How far a row stands out from both its neighbours. It is negative on a slope.
HWY_INLINE Samples tooth_of(Samples above, Samples own, Samples below) {
  return hn::Max(own - hn::Max(above, below), hn::Min(above, below) - own);
}

HWY_INLINE Samples beyond_noise(Samples tooth) {
  const Samples noise = hn::Set(Block(), 2);
  return hn::Max(tooth, noise) - noise;
}

template <bool deep>
HWY_INLINE int block_change(const Field& a, const Field& b, int left, int top) {
  Samples sum = hn::Zero(Block());
  for (int x = left; x < left + kFieldBlockWidth; x += static_cast<int>(hn::Lanes(Block()))) {
    for (int y = top; y < top + kFieldBlockRows; ++y) sum += hn::Abs(load<deep>(a, x, y) - load<deep>(b, x, y));
  }
  return sum_of(sum);
}

template <bool deep>
HWY_INLINE int block_teeth(const Field& upper, const Field& lower, int left, int top) {
  Samples sum = hn::Zero(Block());
  for (int x = left; x < left + kFieldBlockWidth; x += static_cast<int>(hn::Lanes(Block()))) {
    Samples above = load<deep>(upper, x, top);
    for (int y = top; y < top + kFieldBlockRows; ++y) {
      const Samples below = load<deep>(upper, x, y + 1);
      sum += beyond_noise(tooth_of(above, load<deep>(lower, x, y), below));
      above = below;
    }
  }
  return sum_of(sum);
}

// Only the teeth that have another above and below them.
template <bool deep>
int block_teeth_in_runs(const Field& upper, const Field& lower, int left, int top) {
  Samples sum = hn::Zero(Block());
  for (int x = left; x < left + kFieldBlockWidth; x += static_cast<int>(hn::Lanes(Block()))) {
    for (int y = top; y < top + kFieldBlockRows; ++y) {
      const Samples above = load<deep>(upper, x, y);
      const Samples own = load<deep>(lower, x, y);
      const Samples below = load<deep>(upper, x, y + 1);
      const Samples around =
          hn::Min(tooth_of(load<deep>(lower, x, y - 1), above, own), tooth_of(own, below, load<deep>(lower, x, y + 1)));
      sum += beyond_noise(hn::Min(tooth_of(above, own, below), around));
    }
  }
  return sum_of(sum);
}

// The teeth along its rows. Noise and dither have as many of those, and combs have few.
template <bool deep>
int block_teeth_across(const Field& field, int left, int top) {
  if (field.width < kFieldBlockWidth + 2) return 0;
  left = std::clamp(left, 1, field.width - kFieldBlockWidth - 1);
  Samples sum = hn::Zero(Block());
  for (int x = left; x < left + kFieldBlockWidth; x += static_cast<int>(hn::Lanes(Block()))) {
    for (int y = top; y < top + kFieldBlockRows; ++y) {
      sum += beyond_noise(tooth_of(load<deep>(field, x - 1, y), load<deep>(field, x, y), load<deep>(field, x + 1, y)));
    }
  }
  return sum_of(sum);
}

template <bool deep>
int change(const Field& a, const Field& b) {
  int worst = 0;
  for (int top = 0; top + kFieldBlockRows <= a.rows; top += kFieldBlockRows) {
    for (int left = 0; left + kFieldBlockWidth <= a.width; left += kFieldBlockWidth) {
      worst = std::max(worst, block_change<deep>(a, b, left, top));
    }
  }
  return worst;
}

template <bool deep>
Combing combing(const Field& upper, const Field& lower) {
  const Samples plain = hn::Set(Block(), 9);
  const int step = static_cast<int>(hn::Lanes(Block()));
  Combing result;
  for (int top = 1; top + kFieldBlockRows < upper.rows; top += kFieldBlockRows) {
    for (int left = 0; left + kFieldBlockWidth <= upper.width; left += kFieldBlockWidth) {
      Samples sum = hn::Zero(Block());
      Samples count = sum;
      for (int x = left; x < left + kFieldBlockWidth; x += step) {
        Samples before = load<deep>(lower, x, top - 1);
        Samples above = load<deep>(upper, x, top);
        for (int y = top; y < top + kFieldBlockRows; ++y) {
          const Samples own = load<deep>(lower, x, y);
          const Samples below = load<deep>(upper, x, y + 1);
          const Samples tooth = tooth_of(above, own, below);
          sum += beyond_noise(tooth);
          // A thin line is one tooth. In a comb, the row above stands out too, the other way.
          const Samples gap = tooth_of(before, above, own);
          count -= hn::VecFromMask(Block(), hn::Min(tooth, gap) > plain);
          before = own;
          above = below;
        }
      }
      result.total += sum_of(sum);
      result.worst_block = std::max(result.worst_block, sum_of(count));
    }
  }
  return result;
}

// Two fields comb the more, the further apart in time they are. A picture's own are 0 fields apart if it is whole, and
// else 1. Woven with the earlier picture's, they are 2 and 2 apart if it is whole, and else 1 and 3, by their order.
// Fine stripes comb too, but alike in both those weaves, or with a change in only one field.
template <bool deep>
ScanEvidence evidence(const FieldPair& earlier, const FieldPair& later, int step) {
  constexpr int kSamples = kFieldBlockWidth * kFieldBlockRows;
  constexpr int kLeastChange = 2 * kSamples;
  constexpr int kLeastTeeth = kSamples / 2;
  ScanEvidence result;
  for (int top = 1; top + kFieldBlockRows < later.top.rows; top += step * kFieldBlockRows) {
    for (int left = 0; left + kFieldBlockWidth <= later.top.width; left += kFieldBlockWidth) {
      ++result.blocks;
      const int top_change = block_change<deep>(earlier.top, later.top, left, top);
      if (top_change <= kLeastChange) continue;
      const int bottom_change = block_change<deep>(earlier.bottom, later.bottom, left, top);
      if (bottom_change <= kLeastChange || top_change >= 2 * bottom_change || bottom_change >= 2 * top_change) continue;
      const int own = block_teeth<deep>(later.top, later.bottom, left, top);
      const int after_bottom = block_teeth<deep>(later.top, earlier.bottom, left, top);
      const int after_top = block_teeth<deep>(earlier.top, later.bottom, left, top);
      const int near = std::min(after_bottom, after_top);
      const int far = std::max(after_bottom, after_top);
      if (near > kLeastTeeth && 3 * own < near) {
        ++result.whole;
      } else if (own > kLeastTeeth && 2 * own > near && 2 * far > 3 * near && far > own) {
        const auto order = after_bottom < after_top ? &OrderCounts::top_first : &OrderCounts::bottom_first;
        ++(result.combed.*order);
        if (4 * block_teeth_in_runs<deep>(later.top, later.bottom, left, top) > own &&
            4 * block_teeth_across<deep>(later.bottom, left, top) < 3 * own) {
          ++(result.plain.*order);
        }
      }
    }
  }
  return result;
}

ScanEvidence evidence_at_any_depth(const FieldPair& earlier, const FieldPair& later, int step) {
  return later.top.depth > 8 ? evidence<true>(earlier, later, step) : evidence<false>(earlier, later, step);
}

int change_at_any_depth(const Field& a, const Field& b) {
  return a.depth > 8 ? change<true>(a, b) : change<false>(a, b);
}

Combing combing_at_any_depth(const Field& upper, const Field& lower) {
  return upper.depth > 8 ? combing<true>(upper, lower) : combing<false>(upper, lower);
}

}  // namespace
}  // namespace whet::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace whet {
namespace {

HWY_EXPORT(change_at_any_depth);
HWY_EXPORT(combing_at_any_depth);
HWY_EXPORT(evidence_at_any_depth);

}  // namespace

int field_change(const Field& a, const Field& b) { return HWY_DYNAMIC_DISPATCH(change_at_any_depth)(a, b); }

Combing combing_of(const Field& upper, const Field& lower) {
  return HWY_DYNAMIC_DISPATCH(combing_at_any_depth)(upper, lower);
}

ScanEvidence scan_evidence(const FieldPair& earlier, const FieldPair& later, int step) {
  return HWY_DYNAMIC_DISPATCH(evidence_at_any_depth)(earlier, later, step);
}

}  // namespace whet
#endif
