#include "restore/renderer.h"

#include <algorithm>
#include <array>
#include <cmath>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "restore/renderer.cpp"
#include <hwy/foreach_target.h>
// The order matters: foreach_target.h comes before any header that uses vectors.
#include "temporal/row_reader-inl.h"

HWY_BEFORE_NAMESPACE();
namespace whet::restore::HWY_NAMESPACE {
namespace {

using namespace temporal;
using namespace temporal::HWY_NAMESPACE;

constexpr int kDitherSide = 64;
using Dither = std::array<std::array<std::int16_t, kDitherSide>, kDitherSide>;

// Without its noise, a gentle slope would round into bands. The pattern is Roberts's evenly spread R2 sequence. It
// stands still, so that nothing flickers, and falls short of a whole step, so that slight changes leave no specks.
const std::int16_t* dither_row(int row) {
  static const Dither table = [] {
    constexpr double kSpread = 0.9;
    Dither values{};
    for (int y = 0; y < kDitherSide; ++y) {
      for (int x = 0; x < kDitherSide; ++x) {
        const double even = std::fmod(0.7548776662 * x + 0.5698402910 * y, 1) - 0.5;
        values[y][x] = static_cast<std::int16_t>((0.5 + kSpread * even) * kLevel);
      }
    }
    return values;
  }();
  return table[row % kDitherSide].data();
}

// Chroma is rounded plainly. Its steps hardly show, and a dither would add as much error as a good picture has.
constexpr auto kHalves = [] {
  Dither::value_type halves{};
  halves.fill(kLevel / 2);
  return halves;
}();

// Writes row `y` of `in`, plus a share of change(x). `offsets` are added before the fraction is dropped.
template <typename Sample, typename Result, typename Change>
HWY_INLINE void write_row(const Plane& in, int y, double share, const Change& change, const std::int16_t* offsets,
                          Plane& out) {
  const Sample* samples = in.row<Sample>(y);
  Result* changed = out.row<Result>(y);
  const Words factor = words(fraction(share));
  const int extra_bits = out.depth() - 8, gained_bits = out.depth() - in.depth(), white = out.format().max_value();
  for (int x = 0, end = in.width(); x < end; x += kWordLanes) {
    const Words changes = hn::MulFixedPoint15(change(x), factor);
    if constexpr (sizeof(Result) == 1) {
      const Words steps =
          hn::ShiftRight<kFractionBits>(hn::SaturatedAdd(changes, load(offsets + (x & (kDitherSide - 1)))));
      store_samples(load_as<std::int16_t>(samples + x) + steps, words(white), changed + x);
    } else {
      const auto write_half = [&](auto half, int at) WHET_INLINE_LAMBDA {
        const Pairs fine = hn::ShiftLeftSame(hn::PromoteTo(kPairs, half), extra_bits);
        const Pairs steps =
            hn::ShiftRight<kFractionBits>(fine + load_as<std::int32_t>(offsets + (at & (kDitherSide - 1))));
        const Pairs own = hn::ShiftLeftSame(load_as<std::int32_t>(samples + at), gained_bits);
        store_samples(own + steps, splat(white), changed + at);
      };
      const hn::Half<Tag<std::int16_t>> halves;
      write_half(hn::LowerHalf(halves, changes), x);
      write_half(hn::UpperHalf(halves, changes), x + kPairLanes);
    }
  }
}

// One row of working chroma, at the subsampling of a frame. `between` and `out` are scratch.
template <typename RowAt>
const std::int16_t* resampled(const RowAt& row_at, int width, int shift_x, int shift_y, int y, std::int16_t* between,
                              std::int16_t* out) {
  const auto nearer = [](Words near, Words far)
                          WHET_INLINE_LAMBDA { return near + hn::ShiftRight<2>(far - near + words(2)); };
  const int nearest = (y << shift_y) / 2;
  const std::int16_t* row = row_at(nearest);
  if (shift_y != 1) {
    const std::int16_t* other = row_at(shift_y == 0 && y % 2 == 0 ? nearest - 1 : nearest + 1);
    for (int x = -kWordLanes; x <= width; x += kWordLanes) {
      store(shift_y == 0 ? nearer(load(row + x), load(other + x)) : midpoint(load(row + x), load(other + x)),
            between + x);
    }
    row = between;
  }
  if (shift_x == 1) return row;
  if (shift_x > 1) {
    for (int x = 0; x << (shift_x - 1) < width; ++x) {
      out[x] = static_cast<std::int16_t>((row[x << (shift_x - 1)] + row[(x << (shift_x - 1)) + 1]) / 2);
    }
    return out;
  }
  for (int x = 0; x < width; x += kWordLanes) {
    const auto both =
        interleaved(kWords, nearer(load(row + x), load(row + x - 1)), nearer(load(row + x), load(row + x + 1)));
    store(both[0], out + 2 * x);
    store(both[1], out + 2 * x + kWordLanes);
  }
  return out;
}

// The change to one row of a frame's chroma.
class ChromaChange {
 public:
  ChromaChange(const Restoration& restoration, int plane, int y, Samples& scratch) : noise_(restoration.fine_noise) {
    const Frame& frame = restoration.frame;
    const bool rgb = frame.channels == Channels::kRgb;
    const auto row_of = [&](const auto& row_at, int first) HWY_ATTR {
      return resampled(row_at, restoration.after.width(plane), rgb ? 0 : frame.chroma_shift_x,
                       rgb ? 0 : frame.chroma_shift_y, y, scratch.row(first), scratch.row(first + 1));
    };
    before_ = row_of([&](int at) { return restoration.before.planes[plane].row(at); }, 4 * (plane - 1));
    after_ = row_of([&](int at) { return restoration.after.row(plane, at); }, 4 * (plane - 1) + 2);
  }

  HWY_INLINE Words operator()(int x, Words own) const {
    const Words fine = hn::Clamp(own - load(before_ + x), words(-noise_), words(noise_));
    return load(after_ + x) - load(before_ + x) - fine;
  }

 private:
  const std::int16_t* before_ = nullptr;
  const std::int16_t* after_ = nullptr;
  int noise_;
};

template <typename Sample, typename Result>
void render_rgb(const Restoration& restoration, const std::int16_t* after, int y, Samples& scratch, Frame& out) {
  const Frame& frame = restoration.frame;
  const ChromaChange u_change(restoration, 1, y, scratch), v_change(restoration, 2, y, scratch);
  const RowReader<Sample> red(frame.planes[0], y), blue(frame.planes[2], y);
  const std::int16_t* before = restoration.before.luma().row(y);
  const std::array changes{scratch.row(8), scratch.row(9), scratch.row(10)};
  constexpr double kGreenInLuma = 1 - kRedInLuma - kBlueInLuma;
  for (int x = 0, end = frame.width(); x < end; x += kWordLanes) {
    const Words luma = load(before + x), brighter = load(after + x) - luma;
    const Words u = u_change(x, times(blue(x) - luma, 1 / kBlueFromU)),
                v = v_change(x, times(red(x) - luma, 1 / kRedFromV));
    const Words redder = hn::SaturatedAdd(v, times(v, kRedFromV - 1)),
                bluer = hn::SaturatedAdd(u, times(u, kBlueFromU - 1));
    store(hn::SaturatedAdd(brighter, redder), changes[0] + x);
    store(
        hn::SaturatedSub(brighter, times(redder, kRedInLuma / kGreenInLuma) + times(bluer, kBlueInLuma / kGreenInLuma)),
        changes[1] + x);
    store(hn::SaturatedAdd(brighter, bluer), changes[2] + x);
  }
  for (int plane = 0; plane < 3; ++plane) {
    const auto change = [row = changes[plane]](int x) WHET_INLINE_LAMBDA { return load(row + x); };
    write_row<Sample, Result>(frame.planes[plane], y, restoration.share, change, dither_row(y), out.planes[plane]);
  }
}

template <typename Sample, typename Result>
void render_yuv(const Restoration& restoration, const std::int16_t* after, int y, Samples& scratch, Frame& out) {
  const Frame& frame = restoration.frame;
  const std::int16_t* before = restoration.before.luma().row(y);
  const auto brighter = [=](int x) WHET_INLINE_LAMBDA { return load(after + x) - load(before + x); };
  write_row<Sample, Result>(frame.planes[0], y, restoration.share, brighter, dither_row(y), out.planes[0]);
  const int row = y >> frame.chroma_shift_y;
  if (row << frame.chroma_shift_y != y) return;
  for (int plane = 1; plane < frame.plane_count(); ++plane) {
    const ChromaChange chroma(restoration, plane, row, scratch);
    const RowReader<Sample> own(frame.planes[plane], row);
    const auto change = [=](int x) WHET_INLINE_LAMBDA { return chroma(x, own(x)); };
    write_row<Sample, Result>(frame.planes[plane], row, restoration.share, change, kHalves.data(), out.planes[plane]);
  }
}

template <typename Sample, typename Result>
constexpr auto renderer_for(Channels channels) {
  return channels == Channels::kRgb ? render_rgb<Sample, Result> : render_yuv<Sample, Result>;
}

}  // namespace

void render(const Restoration& restoration, const std::int16_t* luma, int y, Samples& scratch, Frame& out) {
  constexpr int kScratchRows = 11;
  scratch.resize(restoration.after.width(0), kScratchRows, 0);
  const auto kind = restoration.frame.depth() > 8 ? renderer_for<std::uint16_t, std::uint16_t>(out.channels)
                    : out.depth() > 8             ? renderer_for<std::uint8_t, std::uint16_t>(out.channels)
                                                  : renderer_for<std::uint8_t, std::uint8_t>(out.channels);
  kind(restoration, luma, y, scratch, out);
}

}  // namespace whet::restore::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace whet::restore {

HWY_EXPORT(render);

void render_row(const Restoration& restoration, const std::int16_t* luma, int y, temporal::Samples& scratch,
                Frame& out) {
  HWY_DYNAMIC_DISPATCH(render)(restoration, luma, y, scratch, out);
}

}  // namespace whet::restore
#endif
