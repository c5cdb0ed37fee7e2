#include "restore/motion_deblur.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>
#include <vector>

#include "core/parallel.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "restore/motion_deblur.cpp"
#include <hwy/foreach_target.h>
// The order matters: foreach_target.h comes before any header that uses vectors.
#include "simd/fixed_point-inl.h"

HWY_BEFORE_NAMESPACE();
namespace whet::restore::HWY_NAMESPACE {
namespace {

using namespace fixed_point::HWY_NAMESPACE;
using namespace temporal;

constexpr int kMostTaps = 16;  // on each side

// The weights of a symmetric filter that sums to 1, from the sample beside its centre outwards.
using LineFilter = std::vector<float>;

// For a scene whose power falls with the square of frequency.
LineFilter wiener_filter(double length, double noise) {
  constexpr int kFrequencies = 64;
  constexpr double kPi = std::numbers::pi;
  LineFilter weights(std::min(static_cast<int>(2 * length) + 2, kMostTaps));
  for (int step = 0; step < kFrequencies; ++step) {
    const double frequency = (step + 0.5) / (2 * kFrequencies);
    const double smear = std::sin(kPi * frequency * length) / (kPi * frequency * length);
    const double response = smear / (smear * smear + noise * frequency * frequency);
    for (int tap = 1; tap <= std::ssize(weights); ++tap) {
      const double taper = 1 - std::pow(tap / (static_cast<double>(weights.size()) + 1), 3);
      weights[tap - 1] += static_cast<float>(taper * response * std::cos(2 * kPi * frequency * tap) / kFrequencies);
    }
  }
  return weights;
}

// `power` is the noise's, in squared levels.
const LineFilter& filter_for(float length, float power) {
  constexpr int kStepsInPixel = 4, kLengths = static_cast<int>(kFastestSmear) * kStepsInPixel, kNoises = 6;
  // No motion is known exactly, so even a picture without noise needs some damping.
  constexpr float kLeast = 0.08F, kPerPower = 0.08F;
  static const std::vector<LineFilter> filters = [] {
    std::vector<LineFilter> all(std::size_t{kLengths} * kNoises);
    for (int at = 0; at < kLengths * kNoises; ++at) {
      const int steps = at / kNoises + 1;
      all[at] = wiener_filter(static_cast<double>(steps) / kStepsInPixel, std::ldexp(kLeast, at % kNoises));
    }
    return all;
  }();
  const long noise = std::min(std::lround(std::log2(1 + power * kPerPower / kLeast)), kNoises - 1L);
  return filters[std::clamp(std::lround(length * kStepsInPixel) - 1, 0L, kLengths - 1L) * kNoises + noise];
}

// A block that the search has lost takes after its neighbours.
Motion median_around(const PaddedGrid<BlockMatch>& matches, int x, int y) {
  std::array<int, 9> across{}, down{};
  for (int at = 0; at < 9; ++at) {
    const BlockMatch* row = matches.row(std::clamp(y + at / 3 - 1, 0, matches.height() - 1));
    const Motion motion = row[std::clamp(x + at % 3 - 1, 0, matches.width() - 1)].motion;
    across[at] = motion.x;
    down[at] = motion.y;
  }
  for (auto* values : {&across, &down}) std::ranges::nth_element(*values, values->begin() + 4);
  return {across[4], down[4]};
}

// The filter steps by whole samples along the motion's main axis, and interpolates along the other.
void filter_block(const std::int16_t* in, std::ptrdiff_t stride, Motion motion, const LineFilter& filter, float share,
                  std::int16_t* out) {
  const bool level = std::abs(motion.x) >= std::abs(motion.y);
  const float slope = static_cast<float>(level ? motion.y : motion.x) / static_cast<float>(level ? motion.x : motion.y);
  const std::ptrdiff_t along = level ? 1 : stride, aside = level ? stride : 1;
  const hn::CappedTag<std::int16_t, kBlock> d;
  for (int x = 0; x < kBlock; x += static_cast<int>(hn::MaxLanes(d))) {
    // A quarter of the change, which leaves room for weights of up to 2.
    std::array<hn::Vec<decltype(d)>, kBlock> sums;
    sums.fill(hn::Zero(d));
    const auto add_pair = [&](std::ptrdiff_t offset, float weight) WHET_INLINE_LAMBDA {
      const auto factor = hn::Set(d, fraction(weight / 2));
      WHET_UNROLLED
      for (int y = 0; y < kBlock; ++y) {
        const std::int16_t* centre = in + y * stride + x;
        const auto both = hn::ShiftRight<1>(hn::LoadU(d, centre + offset) + hn::LoadU(d, centre - offset));
        sums[y] = hn::SaturatedAdd(sums[y], hn::MulFixedPoint15(both - hn::LoadU(d, centre), factor));
      }
    };
    for (int tap = 1; tap <= std::ssize(filter); ++tap) {
      const float place = slope * static_cast<float>(tap), whole = std::floor(place), weight = share * filter[tap - 1];
      const std::ptrdiff_t offset = tap * along + static_cast<std::ptrdiff_t>(whole) * aside;
      add_pair(offset, weight * (1 - place + whole));
      if (place != whole) add_pair(offset + aside, weight * (place - whole));
    }
    for (int y = 0; y < kBlock; ++y) {
      const auto change = hn::ShiftLeft<2>(hn::Clamp(sums[y], hn::Set(d, -kMidGrey / 2), hn::Set(d, kMidGrey / 2)));
      const auto sum = hn::LoadU(d, in + y * stride + x) + change;
      hn::StoreU(hn::Clamp(sum, hn::Set(d, -kMidGrey), hn::Set(d, kMidGrey)), d, out + y * stride + x);
    }
  }
}

}  // namespace

// `out` holds the mean's luma.
void deblur_blocks(const temporal::RunningMean& frames, Shutter shutter, int block_row, temporal::Samples& out) {
  constexpr float kSlowest = 1.5F;
  const Samples& luma = frames.mean().luma();
  for (int block = 0; block < frames.matches().width(); ++block) {
    const Motion motion = median_around(frames.matches(), block, block_row);
    const float speed = std::hypot(static_cast<float>(motion.x), static_cast<float>(motion.y)) / kSubpixels;
    // It fades at both ends of its range, so that a block does not flicker there.
    const float share = std::min({speed - kSlowest, kFastestSmear - speed, 1.0F}) * shutter.confidence;
    if (share <= 0) continue;
    const int left = block * kBlock, top = block_row * kBlock;
    const float length =
        shutter.open * static_cast<float>(std::max(std::abs(motion.x), std::abs(motion.y))) / kSubpixels;
    const float power =
        frames.noise()[0] * frames.variance().row((top + kBlock / 2) / kCell)[(left + kBlock / 2) / kCell];
    filter_block(luma.row(top) + left, luma.stride(), motion, filter_for(length, power), share, out.row(top) + left);
  }
}

}  // namespace whet::restore::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace whet::restore {

HWY_EXPORT(deblur_blocks);

const temporal::Picture& MotionDeblur::run(const temporal::RunningMean& frames, float share) {
  if (share == 0) return frames.mean();
  Shutter shutter = estimate_.update(frames);
  shutter.confidence *= share;
  if (shutter.confidence == 0) return frames.mean();
  deblurred_ = frames.mean();
  parallel_for(frames.matches().height(), [&](int block_row) {
    HWY_DYNAMIC_DISPATCH(deblur_blocks)(frames, shutter, block_row, deblurred_.luma());
    for (int y = 0; y < temporal::kBlock; ++y) deblurred_.luma().extend_row(block_row * temporal::kBlock + y);
  });
  return deblurred_;
}

}  // namespace whet::restore
#endif
