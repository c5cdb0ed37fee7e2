#include "metrics/edge_profile.h"

#include <algorithm>
#include <cmath>
#include <cstdint>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "metrics/edge_profile.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "simd/lanes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace whet::HWY_NAMESPACE {
namespace {

// Whole numbers, so that every instruction set gives the same.
void add_shifted(const std::int32_t* line, const std::array<std::int32_t, 4>& weights, int count, std::int32_t* sums) {
  for (int at = 0; at < count; at += kLanes<std::int32_t>) {
    auto sum = load_as<std::int32_t>(sums + at);
    for (int tap = 0; tap < 4; ++tap) sum += load_as<std::int32_t>(line + at + tap) * splat(weights[tap]);
    store(sum, sums + at);
  }
}

}  // namespace
}  // namespace whet::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace whet {

HWY_EXPORT(add_shifted);

namespace {

constexpr int kReach = EdgeProfile::kReach;
constexpr int kLength = 2 * kReach + 1;
constexpr int kLines = 5;

// Catmull and Rom's, for four samples and a place between the middle two.
std::array<double, 4> cubic_weights(double t) {
  return {t * ((2 - t) * t - 1) / 2, (t * t * (3 * t - 5) + 2) / 2, t * ((4 - 3 * t) * t + 1) / 2, t * t * (t - 1) / 2};
}

struct Direction {
  bool across = true;  // the profile runs along a row
  double shear = 0;    // how far the edge moves along the profile from each line to the next
};

// From the structure tensor of the 5×5 pixels around.
template <typename Sample>
std::optional<Direction> direction_at(const Plane& luma, int x, int y) {
  std::int64_t xx = 0;
  std::int64_t xy = 0;
  std::int64_t yy = 0;
  for (int row = y - 2; row <= y + 2; ++row) {
    const Sample* above = luma.row<Sample>(row - 1);
    const Sample* here = luma.row<Sample>(row);
    const Sample* below = luma.row<Sample>(row + 1);
    for (int at = x - 2; at <= x + 2; ++at) {
      const int falling = below[at + 1] - above[at - 1];
      const int rising = above[at + 1] - below[at - 1];
      const std::int64_t dx = 2 * (here[at + 1] - here[at - 1]) + falling + rising;
      const std::int64_t dy = 2 * (below[at] - above[at]) + falling - rising;
      xx += dx * dx;
      xy += dx * dy;
      yy += dy * dy;
    }
  }
  constexpr double kLeastCoherence = 0.6;
  const double spread = std::hypot(xx - yy, 2 * xy);
  if (spread <= kLeastCoherence * static_cast<double>(xx + yy)) return std::nullopt;
  return Direction{.across = xx >= yy, .shear = -2.0 * xy / (static_cast<double>(std::abs(xx - yy)) + spread)};
}

template <typename Sample>
std::optional<EdgeProfile> profile_of(const Plane& luma, int x, int y) {
  const std::optional<Direction> direction = direction_at<Sample>(luma, x, y);
  if (!direction) return std::nullopt;
  const auto [across, shear] = *direction;
  const std::ptrdiff_t row_step = luma.stride() / static_cast<std::ptrdiff_t>(sizeof(Sample));
  const std::ptrdiff_t step = across ? 1 : row_step;
  const int last = (across ? luma.width() : luma.height()) - 1;

  constexpr int kWeightUnit = 256;
  constexpr int kRoom = kLength + 32;  // for the taps and a last whole vector
  std::array<std::int32_t, kRoom> line{};
  std::array<std::int32_t, kRoom> sums{};
  for (int offset = -kLines / 2; offset <= kLines / 2; ++offset) {
    const Sample* samples = across ? luma.row<Sample>(y + offset) : luma.row<Sample>(0) + x + offset;
    const double whole = std::floor(offset * shear);
    const int first = (across ? x : y) + static_cast<int>(whole) - kReach - 1;
    for (int at = 0; at < kLength + 3; ++at) line[at] = samples[std::clamp(first + at, 0, last) * step];
    std::array<std::int32_t, 4> weights{};
    std::ranges::transform(cubic_weights(offset * shear - whole), weights.begin(),
                           [](double weight) { return static_cast<int>(std::floor(weight * kWeightUnit + 0.5)); });
    weights[1] = kWeightUnit - weights[0] - weights[2] - weights[3];
    HWY_DYNAMIC_DISPATCH(add_shifted)(line.data(), weights, kLength, sums.data());
  }

  EdgeProfile profile{.spacing = 1 / std::sqrt(1 + shear * shear)};
  const float sign = sums[kReach + 2] >= sums[kReach - 2] ? 1 : -1;
  const float unit = sign / static_cast<float>(kLines * kWeightUnit * luma.format().scale());
  for (int at = 0; at < kLength; ++at) profile.levels[at] = static_cast<float>(sums[at]) * unit;
  return profile;
}

// One half of a profile, which rises from the edge's middle outwards.
class Flank {
 public:
  Flank(const float* middle, int direction) : middle_(middle), direction_(direction) {}

  double operator[](int distance) const { return static_cast<double>(middle_[distance * direction_]) * direction_; }

  double crest(int reach) const {
    double most = (*this)[0];
    for (int distance = 1; distance <= reach; ++distance) most = std::max(most, (*this)[distance]);
    return most;
  }

  struct Plateau {
    double level = 0;
    double unevenness = 0;
  };
  Plateau plateau(int from) const {
    const std::array levels{(*this)[from], (*this)[from + 1], (*this)[from + 2], (*this)[from + 3]};
    const auto [least, most] = std::ranges::minmax(levels);
    return {.level = (levels[0] + levels[1] + levels[2] + levels[3]) / 4, .unevenness = most - least};
  }

  // How far out it first reaches `level`, which is no higher than its crest.
  double distance_to(double level) const {
    constexpr int kFurthestBack = -2;
    int before = 0;
    while (before > kFurthestBack && (*this)[before] >= level) --before;
    while ((*this)[before + 1] < level) ++before;
    double part = 0.5;
    for (int halving = 2; halving <= 7; ++halving) {
      const std::array weights = cubic_weights(part);
      double value = 0;
      for (int tap = 0; tap < 4; ++tap) value += weights[tap] * (*this)[before - 1 + tap];
      part += (value < level ? 1.0 : -1.0) / (1 << halving);
    }
    return before + part;
  }

 private:
  const float* middle_;
  int direction_;
};

}  // namespace

std::optional<EdgeProfile> profile_at(const Plane& luma, int x, int y) {
  return (luma.depth() > 8 ? profile_of<std::uint16_t> : profile_of<std::uint8_t>)(luma, x, y);
}

std::optional<EdgeShape> shape_of(const EdgeProfile& profile, double noise) {
  const float* middle = &profile.levels[kReach];
  const float* given = middle;
  for (const int shift : {-1, 1, -2, 2}) {
    if (given[shift + 1] - given[shift - 1] > middle[1] - middle[-1]) middle = given + shift;
  }
  const Flank bright(middle, 1);
  const Flank dark(middle, -1);

  // The edge has ended where going twice as far adds little. Unlike a local slope, that is not fooled by noise.
  constexpr int kFurthest = 32;
  constexpr double kLittle = 1.2;
  const auto rise = [&](int distance) { return bright[distance] + dark[distance]; };
  int reach = 2;
  while (reach < kFurthest && rise(reach) + noise > kLittle * rise(reach / 2)) reach += 2;
  double top = bright.crest(reach);
  double bottom = -dark.crest(reach);
  if (rise(reach / 2) < std::max(6.0, 4 * noise)) return std::nullopt;

  // A halo lies on both sides of an edge, so the lesser counts: what stands out on one side alone is in the scene.
  // But a side says nothing if it is uneven, clipped, or falls back as a thin line does.
  const double height = top - bottom;
  const auto overshoot_of = [&](const Flank& flank, double crest) -> std::optional<double> {
    constexpr double kMostUnevenness = 0.2;
    constexpr double kMostOvershoot = 0.4;
    const Flank::Plateau plateau = flank.plateau(std::max(reach + 2, 5));
    const double overshoot = std::max(crest - plateau.level, 0.0);
    const bool clipped = std::abs(crest) < 2 || std::abs(crest) > 253;
    if (clipped || plateau.unevenness > kMostUnevenness * height + noise) return std::nullopt;
    return overshoot <= kMostOvershoot * height ? std::optional(overshoot) : std::nullopt;
  };
  const std::optional<double> above = overshoot_of(bright, top);
  const std::optional<double> below = overshoot_of(dark, -bottom);
  EdgeShape shape;
  if (above && below) {
    const double overshoot = std::min(*above, *below);
    top -= overshoot;
    bottom += overshoot;
    shape.halo = overshoot / (top - bottom);
  } else if (above || below) {
    const double overshoot = above ? *above : *below;
    shape.halo = overshoot / (height - overshoot);
  }
  const double tenth = (top - bottom) / 10;
  shape.width = std::max(0.0, bright.distance_to(top - tenth) + dark.distance_to(-bottom - tenth)) * profile.spacing;
  return shape;
}

}  // namespace whet
#endif
