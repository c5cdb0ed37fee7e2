#include "restore/definition.h"

#include <algorithm>
#include <array>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "restore/definition.cpp"
#include <hwy/foreach_target.h>
// The order matters: foreach_target.h comes before any header that uses vectors.
#include "simd/fixed_point-inl.h"

HWY_BEFORE_NAMESPACE();
namespace whet::restore::HWY_NAMESPACE {
namespace {

using namespace fixed_point::HWY_NAMESPACE;

// shaders/definition.frag has the same.
constexpr int kReach = 3;
constexpr float kFlat = 1.5F * temporal::kLevel;  // a slope that is only what is left of noise
constexpr float kDetailWeight = 4;

// Binomial.
template <typename Read>
HWY_INLINE Words blurred(const Read& at) {
  return times(at(0), 20.0 / 64) + times(at(-1) + at(1), 15.0 / 64) + times(at(-2) + at(2), 6.0 / 64) +
         times(at(-3) + at(3), 1.0 / 64);
}

HWY_INLINE Vector<float> as_floats(const std::int16_t* samples) {
  return hn::ConvertTo(Tag<float>(), load_as<std::int32_t>(samples));
}

}  // namespace

const std::int16_t* define_row(const RestoredRows& restored, int y, const Definition& definition,
                               temporal::Samples& scratch) {
  const int width = restored.width(0);
  scratch.resize(width, 3, 0);
  std::array<const std::int16_t*, 2 * kReach + 1> rows{};
  for (int at = -kReach; at <= kReach; ++at) rows[at + kReach] = restored.row(0, y + at);
  std::int16_t *columns = scratch.row(0), *blur = scratch.row(1), *defined = scratch.row(2);
  for (int x = -kWordLanes; x < width + kReach; x += kWordLanes) {
    store(blurred([&](int at) WHET_INLINE_LAMBDA { return load(rows[at + kReach] + x); }), columns + x);
  }
  for (int x = 0; x < width; x += kWordLanes) {
    store(blurred([&](int at) WHET_INLINE_LAMBDA { return load(columns + x + at); }), blur + x);
  }

  const std::int16_t *above = rows[kReach - 1], *own = rows[kReach], *below = rows[kReach + 1];
  const auto on_slopes = splat(definition.on_slopes), everywhere = splat(definition.everywhere);
  const hn::Rebind<std::int16_t, Tag<std::int32_t>> narrow;
  for (int x = 0; x < width; x += kPairLanes) {
    const auto sample = as_floats(own + x), detail = sample - as_floats(blur + x);
    const auto across = as_floats(own + x + 1) - as_floats(own + x - 1),
               down = as_floats(below + x) - as_floats(above + x);
    const auto slope = hn::MulAdd(across, across, down * down) * splat(0.25F);
    const auto relief = hn::MulAdd(detail * detail, splat(kDetailWeight), slope);
    const auto gain = hn::MulAdd(on_slopes, slope, everywhere * relief) / (relief + splat(kFlat * kFlat));
    const Pairs result = nearest_int(hn::MulAdd(gain, detail, sample));
    const Pairs within = hn::Clamp(result, splat(-temporal::kMidGrey), splat(temporal::kMidGrey - 1));
    hn::StoreU(hn::DemoteTo(narrow, within), narrow, defined + x);
  }
  return defined;
}

}  // namespace whet::restore::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace whet::restore {

HWY_EXPORT(define_row);

Definition Definition::of(double amount, double further) {
  return {.on_slopes = static_cast<float>(1.2 * amount), .everywhere = static_cast<float>(0.7 * further)};
}

const std::int16_t* defined_row(const RestoredRows& restored, int y, const Definition& definition,
                                temporal::Samples& scratch) {
  return HWY_DYNAMIC_DISPATCH(define_row)(restored, y, definition, scratch);
}

}  // namespace whet::restore
#endif
