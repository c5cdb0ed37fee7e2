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

template <bool deep>
int change(const Field& a, const Field& b) {
  const int step = static_cast<int>(hn::Lanes(Block()));
  int worst = 0;
  for (int top = 0; top + kFieldBlockRows <= a.rows; top += kFieldBlockRows) {
    for (int left = 0; left + kFieldBlockWidth <= a.width; left += kFieldBlockWidth) {
      Samples sum = hn::Zero(Block());
      for (int x = left; x < left + kFieldBlockWidth; x += step) {
        for (int y = top; y < top + kFieldBlockRows; ++y) sum += hn::Abs(load<deep>(a, x, y) - load<deep>(b, x, y));
      }
      worst = std::max(worst, sum_of(sum));
    }
  }
  return worst;
}

template <bool deep>
Combing combing(const Field& upper, const Field& lower) {
  const Samples noise = hn::Set(Block(), 2);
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
          const Samples tooth = hn::Max(own - hn::Max(above, below), hn::Min(above, below) - own);
          sum += hn::Max(tooth, noise) - noise;
          // A thin line is one tooth. In a comb, the row above stands out too, the other way.
          const Samples gap = hn::Max(above - hn::Max(before, own), hn::Min(before, own) - above);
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

}  // namespace

int field_change(const Field& a, const Field& b) { return HWY_DYNAMIC_DISPATCH(change_at_any_depth)(a, b); }

Combing combing_of(const Field& upper, const Field& lower) {
  return HWY_DYNAMIC_DISPATCH(combing_at_any_depth)(upper, lower);
}

}  // namespace whet
#endif
