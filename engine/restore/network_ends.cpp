#include "restore/network_ends.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "restore/network_ends.cpp"
#include <hwy/foreach_target.h>
// The order matters: foreach_target.h comes before any header that uses vectors.
#include "restore/fixed_point-inl.h"

HWY_BEFORE_NAMESPACE();
namespace whet::restore::HWY_NAMESPACE {
namespace {

HWY_INLINE auto reader(const Samples& plane, int row) {
  return [samples = plane.row(row)](int x) WHET_INLINE_LAMBDA { return load(samples + x); };
}

// Two neighbours in a row of luma are a pair of channels as they stand. read(plane, row)(column) gives samples.
template <typename Read>
HWY_INLINE void write_luma(const Read& read, int y, int width, TensorRow out) {
  for (int phase = 0; phase < 2; ++phase) {
    const auto row = read(0, 2 * y + phase);
    std::int32_t* line = out.line(phase);
    for (int x = -kPairLanes; x <= width; x += kPairLanes) store_pairs(row(2 * x), line + x);
  }
}

template <typename Read>
HWY_INLINE void write_chroma(const Read& read, int y, int width, std::int32_t* line) {
  const auto u = read(1, y), v = read(2, y);
  for (int x = -kWordLanes; x <= width; x += kWordLanes) {
    const auto both = interleaved(kWords, u(x), v(x));
    store_pairs(both[0], line + x);
    store_pairs(both[1], line + x + kPairLanes);
  }
}

// The standard deviation, from -1 to 1, beside an empty channel.
void write_variance(const float* variance, int width, std::int32_t* line) {
  for (int x = 0; x < width; x += kPairLanes) {
    const auto deviation = hn::Sqrt(load_as<float>(variance + x));
    store(nearest_int(hn::MulSub(deviation, splat(2.0F * kNetworkUnit), splat(1.0F * kNetworkUnit))) & splat(0xFFFF),
          line + x);
  }
}

void write_steering(const Steering& steering, int y, int width, TensorRow out) {
  const Steering::Between rows = steering.tile_rows(y);
  const Words share = words(fraction(rows.share));
  for (int pair = 0; pair < kSteeringChannels / 2; ++pair) {
    const std::int32_t *upper = steering.line(rows.upper, pair), *lower = steering.line(rows.lower, pair);
    for (int x = 0; x < width; x += kPairLanes) {
      const Words from = load_pairs(upper + x);
      store_pairs(from + hn::MulFixedPoint15(load_pairs(lower + x) - from, share), out.line(pair) + x);
    }
  }
}

// The network is never quite silent, and its murmur would speckle what is perfectly smooth: bars, slides, a clean sky.
HWY_INLINE Words calmed(Words changes, const std::int16_t* samples, std::ptrdiff_t stride) {
  constexpr int kReach = 4;
  const auto step = [&](std::ptrdiff_t along)
                        WHET_INLINE_LAMBDA { return hn::Abs(load(samples + kReach * along) - load(samples)); };
  const Words relief = hn::Max(hn::Max(step(-1), step(1)), hn::Max(step(-stride), step(stride)));
  const Words flatness = words(kLevel) - hn::Min(relief, words(kLevel));
  return shrink(changes, hn::ShiftLeft<2>(flatness));
}

}  // namespace

void read_input_row(Input input, const RunningMean& frames, const Steering& steering, int y, int width, TensorRow out) {
  const auto mean = [&](int plane, int row) WHET_INLINE_LAMBDA { return reader(frames.mean().planes[plane], row); };
  const auto frame_less_mean = [&](int plane, int row) WHET_INLINE_LAMBDA {
    return [own = reader(frames.frame().planes[plane], row), less = mean(plane, row)](int x)
               WHET_INLINE_LAMBDA { return own(x) - less(x); };
  };
  if (input == kMeanLuma) write_luma(mean, y, width, out);
  if (input == kMeanChroma) write_chroma(mean, y, width, out.line(0));
  if (input == kVariance) write_variance(frames.variance().row(y), width, out.line(0));
  if (input == kSteering) write_steering(steering, y, width, out);
  if (input == kFrameLessMean) {
    write_luma(frame_less_mean, y, width, out);
    write_chroma(frame_less_mean, y, width, out.line(2));
  }
}

void add_output_row(TensorRow change, const Picture& mean, int y, RestoredRows& restored) {
  const auto add = [](const std::int16_t* samples, Words changes, std::int16_t* out) WHET_INLINE_LAMBDA {
    store(hn::Clamp(hn::SaturatedAdd(load(samples), changes), words(-kMidGrey), words(kMidGrey - 1)), out);
  };
  const int width = mean.planes[1].width();
  const std::ptrdiff_t stride = mean.luma().stride();
  for (int phase = 0; phase < 2; ++phase) {
    const std::int16_t* in = mean.luma().row(2 * y + phase);
    std::int16_t* out = restored.row_to_write(0, 2 * y + phase);
    const std::int32_t* line = change.line(phase);
    for (int x = 0; x < width; x += kPairLanes) {
      add(in + 2 * x, calmed(load_pairs(line + x), in + 2 * x, stride), out + 2 * x);
    }
    restored.extend(0, 2 * y + phase);
  }
  const std::int16_t *u = mean.planes[1].row(y), *v = mean.planes[2].row(y);
  std::int16_t *new_u = restored.row_to_write(1, y), *new_v = restored.row_to_write(2, y);
  for (int x = 0; x < width; x += kWordLanes) {
    const Words low = load_pairs(change.line(2) + x), high = load_pairs(change.line(2) + x + kPairLanes);
    add(u + x, hn::ConcatEven(kWords, high, low), new_u + x);
    add(v + x, hn::ConcatOdd(kWords, high, low), new_v + x);
  }
  for (const int chroma : {1, 2}) restored.extend(chroma, y);
}

}  // namespace whet::restore::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace whet::restore {

HWY_EXPORT(read_input_row);
HWY_EXPORT(add_output_row);

void read_input(Input input, const RunningMean& frames, const Steering& steering, int y, int width, TensorRow out) {
  HWY_DYNAMIC_DISPATCH(read_input_row)(input, frames, steering, y, width, out);
}

void add_output(TensorRow change, const Picture& mean, int y, RestoredRows& restored) {
  HWY_DYNAMIC_DISPATCH(add_output_row)(change, mean, y, restored);
}

}  // namespace whet::restore
#endif
