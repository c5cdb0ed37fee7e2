#include "temporal/warp.h"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <numbers>
#include <span>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "temporal/warp.cpp"
#include <hwy/foreach_target.h>
// The order matters: foreach_target.h comes before any header that uses vectors.
#include "simd/fixed_point-inl.h"

HWY_BEFORE_NAMESPACE();
namespace whet::temporal::HWY_NAMESPACE {

using namespace fixed_point::HWY_NAMESPACE;

namespace {

constexpr int kTaps = 6;
constexpr int kCentre = 2;
constexpr int kPhases = 2 * kSubpixels;  // chroma moves half as far
using Taps = std::array<std::int16_t, kTaps>;

// Lanczos weights, less 1 at the centre so that all are fractions. A mean is moved again for every frame, and a
// shorter kernel would blur it.
std::array<Taps, kPhases> make_taps() {
  const auto sinc = [](double x) { return x == 0 ? 1 : std::sin(std::numbers::pi * x) / (std::numbers::pi * x); };
  std::array<Taps, kPhases> table{};
  for (int phase = 0; phase < kPhases; ++phase) {
    std::array<double, kTaps> weights{};
    double sum = 0;
    for (int tap = 0; tap < kTaps; ++tap) {
      const double distance = tap - kCentre - static_cast<double>(phase) / kPhases;
      sum += weights[tap] = sinc(distance) * sinc(distance / 3);
    }
    for (int tap = 0; tap < kTaps; ++tap) {
      if (tap == kCentre) continue;
      table[phase][tap] = fraction(weights[tap] / sum);
      table[phase][kCentre] -= table[phase][tap];
    }
  }
  return table;
}

const std::array<Taps, kPhases>& taps_by_phase() {
  static const auto table = make_taps();
  return table;
}

using BlockRow = hn::CappedTag<std::int16_t, kBlock>;
constexpr BlockRow kRow;
constexpr int kStep = static_cast<int>(hn::MaxLanes(kRow));
using Row = hn::Vec<BlockRow>;

// Interpolates kRows rows of a vector's width. read(y, x) and write(y, values) reach the samples.
template <int kRows, typename Read, typename Write>
HWY_INLINE void interpolate(Motion motion, const Read& read, const Write& write) {
  const int across = motion.x & (kPhases - 1), down = motion.y & (kPhases - 1);
  if (across == 0 && down == 0) {
    for (int y = 0; y < kRows; ++y) write(y, read(y, 0));
    return;
  }
  const auto pass = [](int phase, int first, int end, const auto& tap_at, const auto& out) WHET_INLINE_LAMBDA {
    const Taps& taps = taps_by_phase()[phase];
    std::array<Row, kTaps> weights;
    WHET_UNROLLED
    for (int tap = 0; tap < kTaps; ++tap) weights[tap] = hn::Set(kRow, taps[tap]);
    for (int y = first; y < end; ++y) {
      Row sum = tap_at(y, 0);
      WHET_UNROLLED
      for (int tap = 0; tap < kTaps; ++tap) sum += hn::MulFixedPoint15(tap_at(y, tap - kCentre), weights[tap]);
      out(y, sum);
    }
  };
  std::array<Row, kRows + kTaps - 1> rows;
  pass(across, -kCentre, kRows + kTaps - 1 - kCentre, read,
       [&](int y, Row sum) WHET_INLINE_LAMBDA { rows[y + kCentre] = sum; });
  pass(down, 0, kRows, [&](int y, int tap) WHET_INLINE_LAMBDA { return rows[y + tap + kCentre]; }, write);
}

// Here `motion` is in kPhases of the plane's own samples.
const std::int16_t* origin(const Samples& plane, int left, int top, Motion motion) {
  constexpr int kShift = std::countr_zero(unsigned{kPhases});
  return plane.row(top + (motion.y >> kShift)) + left + (motion.x >> kShift);
}

template <int kSide>
void move_block(const Samples& from, int left, int top, Motion motion, Samples& to) {
  const std::ptrdiff_t stride = from.stride();
  for (int column = 0; column < kSide; column += kStep) {
    const std::int16_t* in = origin(from, left + column, top, motion);
    std::int16_t* out = to.row(top) + left + column;
    interpolate<kSide>(
        motion, [=](int y, int x) WHET_INLINE_LAMBDA { return hn::LoadU(kRow, in + y * stride + x); },
        [=](int y, Row values) WHET_INLINE_LAMBDA { hn::StoreU(values, kRow, out + y * stride); });
  }
}

void move_chroma(const Picture& from, int left, int top, Motion motion, Picture& to) {
  constexpr int kSide = kBlock / 2;
  if constexpr (kStep <= kSide) {
    for (const int plane : {1, 2}) move_block<kSide>(from.planes[plane], left, top, motion, to.planes[plane]);
  } else {
    // U and V share a vector.
    const hn::Half<BlockRow> half;
    const std::ptrdiff_t stride = from.planes[1].stride();
    const std::int16_t *u = origin(from.planes[1], left, top, motion), *v = origin(from.planes[2], left, top, motion);
    std::int16_t *new_u = to.planes[1].row(top) + left, *new_v = to.planes[2].row(top) + left;
    interpolate<kSide>(
        motion,
        [=](int y, int x) WHET_INLINE_LAMBDA {
          return hn::Combine(kRow, hn::LoadU(half, v + y * stride + x), hn::LoadU(half, u + y * stride + x));
        },
        [=](int y, Row values) WHET_INLINE_LAMBDA {
          hn::StoreU(hn::LowerHalf(half, values), half, new_u + y * stride);
          hn::StoreU(hn::UpperHalf(half, values), half, new_v + y * stride);
        });
  }
}

// Sums of products over a block of luma.
class BlockSum {
 public:
  // In eighths of a level, so that the sums fit.
  static HWY_INLINE Row difference(Row a, Row b) { return hn::ShiftRight<kFractionBits - 3>(a - b); }

  HWY_INLINE BlockSum() : sum_(hn::Zero(kWide)) {}

  HWY_INLINE void add(Row a, Row b) { sum_ += pair_products(a, b); }
  HWY_INLINE float total() const { return static_cast<float>(hn::GetLane(hn::SumOfLanes(kWide, sum_))); }

 private:
  static constexpr hn::Repartition<std::int32_t, BlockRow> kWide{};
  hn::Vec<decltype(kWide)> sum_;
};

HWY_INLINE Row row_at(const std::int16_t* samples) { return hn::LoadU(kRow, samples); }

HWY_INLINE float squared_error(const std::int16_t* a, const std::int16_t* b, std::ptrdiff_t stride) {
  BlockSum sum;
  for (int x = 0; x < kBlock; x += kStep) {
    WHET_UNROLLED
    for (int y = 0; y < kBlock; ++y) {
      const Row error = BlockSum::difference(row_at(a + y * stride + x), row_at(b + y * stride + x));
      sum.add(error, error);
    }
  }
  return sum.total();
}

// A block's squared error for small motions of the earlier picture, to the second order, as in Lucas and Kanade's
// method. The slopes are the earlier picture's, since it has less noise than the frame.
class ErrorSurface {
 public:
  HWY_INLINE ErrorSurface(const std::int16_t* frame, const std::int16_t* earlier, std::ptrdiff_t stride) {
    BlockSum xx, xy, yy, xe, ye, ee;
    for (int x = 0; x < kBlock; x += kStep) {
      Row above = row_at(earlier + x - stride), own = row_at(earlier + x);
      for (std::ptrdiff_t at = x; at < kBlock * stride; at += stride) {
        const Row below = row_at(earlier + at + stride);
        const Row across = BlockSum::difference(row_at(earlier + at + 1), row_at(earlier + at - 1));
        const Row down = BlockSum::difference(below, above), error = BlockSum::difference(row_at(frame + at), own);
        xx.add(across, across);
        xy.add(across, down);
        yy.add(down, down);
        xe.add(across, error);
        ye.add(down, error);
        ee.add(error, error);
        above = own;
        own = below;
      }
    }
    across_ = xx.total();
    both_ = xy.total();
    down_ = yy.total();
    pull_x_ = kStepsPerSlope * xe.total();
    pull_y_ = kStepsPerSlope * ye.total();
    error_ = ee.total();
  }

  HWY_INLINE float error() const { return error_; }

  // How much lower the error should be after a motion.
  HWY_INLINE float gain(Motion motion) const {
    const auto x = static_cast<float>(motion.x), y = static_cast<float>(motion.y);
    return (x * (2 * pull_x_ - across_ * x - 2 * both_ * y) + y * (2 * pull_y_ - down_ * y)) /
           (kStepsPerSlope * kStepsPerSlope);
  }

  // One step downhill.
  HWY_INLINE Motion step_from(Motion motion) const {
    const auto x = static_cast<float>(motion.x), y = static_cast<float>(motion.y);
    const float left_x = pull_x_ - across_ * x - both_ * y, left_y = pull_y_ - both_ * x - down_ * y;
    // Along a straight edge, and in a flat block, nothing shows the motion.
    const float damping = 0.03F * (across_ + down_) + 64.0F * kBlock * kBlock;
    const float a = across_ + damping, c = down_ + damping, determinant = a * c - both_ * both_;
    const auto steps = [&](float value) WHET_INLINE_LAMBDA {
      return static_cast<int>(std::lrint(std::clamp<float>(value / determinant, -kSubpixels, kSubpixels)));
    };
    return {steps(c * left_x - both_ * left_y), steps(a * left_y - both_ * left_x)};
  }

 private:
  static constexpr float kStepsPerSlope = 2.0F * kSubpixels;  // the slopes span two pixels

  float across_ = 0, both_ = 0, down_ = 0, pull_x_ = 0, pull_y_ = 0, error_ = 0;
};

// By what factor a motion must lower a block's error. Noise flatters any motion, and the mean would jitter after it. So
// it takes more where the blocks around stood still in the frame before.
HWY_INLINE float stillness_of(const PaddedGrid<BlockMatch>& before, int x, int y) {
  int unmoved = 0;
  for (int row = y - 1; row <= y + 1; ++row) {
    // With no branch, which noise would make unpredictable.
    for (const BlockMatch& match : std::span(before.row(row) + x - 1, 3)) {
      unmoved += static_cast<int>((match.motion.x | match.motion.y) == 0);
    }
  }
  return 1.03F + 0.035F * static_cast<float>(std::max(unmoved - 3, 0));
}

HWY_INLINE Motion move_luma(const Samples& earlier, const Samples& frame, int left, int top, Motion motion,
                            float stillness, Samples& warped) {
  const std::ptrdiff_t stride = frame.stride();
  const std::int16_t* now = frame.row(top) + left;
  const Motion near = in_whole_pixels(motion);
  const ErrorSurface surface(now, earlier.row(top + near.y) + left + near.x, stride);
  const Motion step = surface.step_from({motion.x - kSubpixels * near.x, motion.y - kSubpixels * near.y});
  motion = {motion.x + step.x, motion.y + step.y};

  // A slight motion that promises far too little is not worth interpolating to find out.
  constexpr float kDoubt = 3;
  const bool slight = near == Motion() && std::max(std::abs(motion.x), std::abs(motion.y)) <= kSubpixels / 4;
  if (!slight || surface.error() > stillness * (surface.error() - kDoubt * surface.gain(motion))) {
    const float unmoved = near == Motion() ? surface.error() : squared_error(now, earlier.row(top) + left, stride);
    move_block<kBlock>(earlier, left, top, {2 * motion.x, 2 * motion.y}, warped);
    if (unmoved > stillness * squared_error(now, warped.row(top) + left, stride)) return motion;
  }
  move_block<kBlock>(earlier, left, top, {}, warped);
  return {};
}

void relight(const LightChange& light, int left, int top, Picture& picture) {
  constexpr int kSide = kBlock / 2;
  const hn::FixedTag<std::int16_t, kSide> d;
  const auto gain = hn::Set(d, fraction(light.gain));
  const auto change_run = [&](std::int16_t* samples, int plane, auto more) WHET_INLINE_LAMBDA {
    const auto offset = hn::Set(d, static_cast<std::int16_t>(std::lrint(light.offsets[plane])));
    const auto before = hn::LoadU(d, samples);
    const auto after = hn::SaturatedAdd(before + hn::MulFixedPoint15(before, gain), offset + more);
    hn::StoreU(hn::Clamp(after, hn::Set(d, -kMidGrey), hn::Set(d, kMidGrey)), d, samples);
  };
  for (int y = top; y < top + kBlock; ++y) {
    std::int16_t* luma = picture.luma().row(y) + left;
    for (int plane = 1; plane < 3 && y % 2 == 0; ++plane) {
      const auto beside = hn::ConcatEven(d, hn::LoadU(d, luma + kSide), hn::LoadU(d, luma));
      change_run(picture.planes[plane].row(y / 2) + left / 2, plane,
                 hn::MulFixedPoint15(beside, hn::Set(d, fraction(light.per_luma[plane]))));
    }
    for (const int x : {0, kSide}) change_run(luma + x, 0, hn::Zero(d));
  }
}

// Blocks read more rows at once than the processor follows by itself. If this were not inlined, GCC would drop it for
// having no effect.
HWY_INLINE void prefetch(const Picture& picture, int left, int top, int margin) {
  constexpr int kAhead = 2 * Samples::kAlignment;
  for (int plane = 0; plane < 3; ++plane) {
    const int shift = plane == 0 ? 0 : 1;
    if ((left >> shift) % Samples::kAlignment != 0) return;
    const Samples& samples = picture.planes[plane];
    const std::int16_t* ahead = samples.row(top >> shift) + (left >> shift) + kAhead;
    for (int y = -margin; y < (kBlock >> shift) + margin; ++y) __builtin_prefetch(ahead + y * samples.stride());
  }
}

}  // namespace

void warp_row(const Picture& earlier, const Picture& frame, const std::optional<LightChange>& light, int block_row,
              const PaddedGrid<BlockMatch>& before, BlockMatch* matches, Picture& warped) {
  const int top = block_row * kBlock;
  for (int left = 0; left < frame.luma().width(); left += kBlock, ++matches) {
    Motion& motion = matches->motion;
    prefetch(earlier, left, top + motion.y / kSubpixels, kTaps / 2);
    prefetch(frame, left, top, 0);
    prefetch(warped, left, top, 0);
    if (matches->repeated) {
      move_block<kBlock>(earlier.luma(), left, top, motion, warped.luma());
    } else {
      motion = move_luma(earlier.luma(), frame.luma(), left, top, motion,
                         stillness_of(before, left / kBlock, block_row), warped.luma());
    }
    move_chroma(earlier, left / 2, top / 2, motion, warped);
    if (light && !matches->repeated) relight(*light, left, top, warped);
  }
}

}  // namespace whet::temporal::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace whet::temporal {

HWY_EXPORT(warp_row);

void warp_blocks(const Picture& earlier, const Picture& frame, const std::optional<LightChange>& light, int block_row,
                 const PaddedGrid<BlockMatch>& before, BlockMatch* matches, Picture& warped) {
  HWY_DYNAMIC_DISPATCH(warp_row)(earlier, frame, light, block_row, before, matches, warped);
}

}  // namespace whet::temporal
#endif
