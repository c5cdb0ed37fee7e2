#include "restore/definition.h"

#include <algorithm>
#include <array>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "restore/definition.cpp"
#include <hwy/foreach_target.h>
// The order matters: foreach_target.h comes before any header that uses vectors.
#include "restore/fixed_point-inl.h"

HWY_BEFORE_NAMESPACE();
namespace whet::restore::HWY_NAMESPACE {
namespace {

// The last four are rings of three rows.
enum ScratchRow : std::uint8_t {
  kBlurred,
  kLeast,
  kMost,
  kDefined,
  kPushes,
  kFloors = kPushes + 3,
  kCeilings = kFloors + 3,
  kCored = kCeilings + 3
};
constexpr int kScratchRows = kCored + 3;
constexpr int kReach = 3;

std::int16_t* ring_row(Samples& scratch, ScratchRow ring, int y) { return scratch.row(ring + (y + 1) % 3); }

// With weights 1, 2, 3, 4, 3, 2, 1.
template <typename Read>
HWY_INLINE Words blurred(const Read& at) {
  return times(at(0), 0.25) + times(at(-1) + at(1), 3.0 / 16) + times(at(-2) + at(2), 2.0 / 16) +
         times(at(-3) + at(3), 1.0 / 16);
}

template <typename Read>
HWY_INLINE Words least_of(const Read& at) {
  return hn::Min(hn::Min(hn::Min(at(-3), at(-2)), hn::Min(at(-1), at(0))), hn::Min(hn::Min(at(1), at(2)), at(3)));
}

template <typename Read>
HWY_INLINE Words most_of(const Read& at) {
  return hn::Max(hn::Max(hn::Max(at(-3), at(-2)), hn::Max(at(-1), at(0))), hn::Max(hn::Max(at(1), at(2)), at(3)));
}

HWY_INLINE auto along(const std::int16_t* centre, std::ptrdiff_t step = 1) {
  return [=](int offset) WHET_INLINE_LAMBDA { return load(centre + offset * step); };
}

template <typename Read>
HWY_INLINE Words smoothed(const Read& at) {
  return times(at(0), 0.5) + times(at(-1), 0.25) + times(at(1), 0.25);
}

}  // namespace

// An unsharp mask, whose push eases off as a sample nears the brightest or darkest around it. A crisp edge has no room.
void find_pushes(const RestoredRows& restored, const Samples& before, int y, const Definition::Strength& strength,
                 Samples& scratch) {
  constexpr int kGainBits = 4;
  constexpr int kFlat = 5 * kLevel;  // a range of levels that is only noise
  const int width = before.width();
  scratch.resize(width, kScratchRows, 0);
  std::array<const std::int16_t*, 2 * kReach + 1> rows{};
  for (int at = -kReach; at <= kReach; ++at) rows[at + kReach] = restored.row(0, y + at);
  std::int16_t *blur = scratch.row(kBlurred), *least = scratch.row(kLeast), *most = scratch.row(kMost);
  const std::int16_t* limits = before.row(y);
  const std::ptrdiff_t stride = before.stride();
  for (int x = -kWordLanes; x <= width + kReach; x += kWordLanes) {
    store(blurred([&](int at) WHET_INLINE_LAMBDA { return load(rows[at + kReach] + x); }), blur + x);
    const Words low = least_of(along(limits + x, stride)), high = most_of(along(limits + x, stride));
    store(low, least + x);
    store(high, most + x);
  }

  const Words gain = words(fraction(strength.gain / (1 << kGainBits)));
  const Words overshoot = words(fraction(strength.overshoot));
  const Words coring = words(static_cast<int>(strength.coring * kLevel));
  std::int16_t* cored = ring_row(scratch, kCored, y);
  std::int16_t *pushes = ring_row(scratch, kPushes, y), *floors = ring_row(scratch, kFloors, y),
               *ceilings = ring_row(scratch, kCeilings, y);
  for (int x = -1; x <= width; x += kWordLanes) {
    const Words base = blurred(along(blur + x)), detail = shrink(load(rows[kReach] + x) - base, coring),
                sample = base + detail;
    store(sample, cored + x);
    const Words low = least_of(along(least + x)), high = most_of(along(most + x));
    const Words leeway = hn::MulFixedPoint15(high - low, overshoot);
    const Words bottom = low - leeway, top = high + leeway, within = hn::Clamp(sample, bottom, top);
    const auto darker = detail < words(0);
    const Words room = hn::IfThenElse(darker, hn::SaturatedSub(within, bottom), hn::SaturatedSub(top, within));
    const Words wish =
        hn::ShiftLeft<kGainBits>(hn::Min(hn::MulFixedPoint15(hn::Abs(detail), gain), words(kMidGrey >> kGainBits)));
    const Words eased = hn::Min(hn::Min(wish, room), times(wish, 0.4) + times(room, 0.4));
    const Words size = hn::Min(eased, hn::ShiftRight<1>(hn::Max(high - low - words(kFlat), words(0))));
    store(hn::IfThenElse(darker, hn::Neg(size), size), pushes + x);
    store(bottom, floors + x);
    store(top, ceilings + x);
  }
}

// The pushes are smoothed first, or their limits would leave stair-steps.
const std::int16_t* add_pushes(int y, double restraint, Samples& scratch) {
  const std::int16_t* samples = ring_row(scratch, kCored, y);
  const std::array rows{ring_row(scratch, kPushes, y - 1), ring_row(scratch, kPushes, y),
                        ring_row(scratch, kPushes, y + 1)};
  const std::int16_t *floors = ring_row(scratch, kFloors, y), *ceilings = ring_row(scratch, kCeilings, y);
  std::int16_t *down = scratch.row(kBlurred), *defined = scratch.row(kDefined);
  const int width = scratch.width();
  const Words taken_back = words(fraction(restraint));
  for (int x = -1; x <= width; x += kWordLanes) {
    store(smoothed([&](int at) WHET_INLINE_LAMBDA { return load(rows[at + 1] + x); }), down + x);
  }
  for (int x = 0; x < width; x += kWordLanes) {
    const Words pushed = hn::Clamp(load(samples + x) + smoothed(along(down + x)), words(-kMidGrey), words(kMidGrey));
    const Words excess = pushed - hn::Clamp(pushed, load(floors + x), load(ceilings + x));
    store(pushed - hn::MulFixedPoint15(excess, taken_back), defined + x);
  }
  return defined;
}

}  // namespace whet::restore::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace whet::restore {

HWY_EXPORT(find_pushes);
HWY_EXPORT(add_pushes);

Definition::Strength Definition::strength_of(double amount, double further, double coring) {
  return {.gain = std::min(1.8 * amount + 1.25 * further, 16.0),
          .overshoot = 0.9 * further / (further + 6),
          .restraint = 0.7 * std::min(amount, 1.0),
          .coring = coring};
}

void Definition::start(const Strength& strength, int top) {
  strength_ = strength;
  next_ = top - 1;
}

const std::int16_t* Definition::row(const RestoredRows& restored, const Samples& before, int y) {
  for (; next_ <= y + 1; ++next_) HWY_DYNAMIC_DISPATCH(find_pushes)(restored, before, next_, strength_, scratch_);
  return HWY_DYNAMIC_DISPATCH(add_pushes)(y, strength_.restraint, scratch_);
}

}  // namespace whet::restore
#endif
