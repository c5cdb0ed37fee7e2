#include "restore/network_inputs.h"

#include "restore/motion_axis.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "restore/network_inputs.cpp"
#include <hwy/foreach_target.h>
// The order matters: foreach_target.h comes before any header that uses vectors.
#include "simd/fixed_point-inl.h"

HWY_BEFORE_NAMESPACE();
namespace whet::restore::HWY_NAMESPACE {
namespace {

using namespace fixed_point::HWY_NAMESPACE;
using network::kOne;
using network::Span;
using network::TensorRow;

HWY_INLINE auto reader(const temporal::Samples& plane, int row) {
  return [samples = plane.row(row)](int x) WHET_INLINE_LAMBDA { return load(samples + x); };
}

// read(plane, row) gives a function from a column to the samples there.
template <typename Read>
HWY_INLINE void write_picture(const Read& read, int y, Span columns, TensorRow out) {
  // Two neighbours in a row of luma are a pair of channels as they stand.
  for (int phase = 0; phase < 2; ++phase) {
    const auto row = read(0, 2 * y + phase);
    std::int32_t* line = out.line(phase);
    for (int x = columns.left - kPairLanes; x <= columns.right; x += kPairLanes) store_pairs(row(2 * x), line + x);
  }
  const auto u = read(1, y), v = read(2, y);
  std::int32_t* line = out.line(2);
  for (int x = columns.left - kWordLanes; x <= columns.right; x += kWordLanes) {
    const auto both = interleaved(kWords, u(x), v(x));
    store_pairs(both[0], line + x);
    store_pairs(both[1], line + x + kPairLanes);
  }
}

// The standard deviation, from -1 to 1, beside an empty channel.
void write_variance(const float* variance, Span columns, std::int32_t* line) {
  for (int x = columns.left; x < columns.right; x += kPairLanes) {
    const auto deviation = hn::Sqrt(load_as<float>(variance + x));
    store(nearest_int(hn::MulSub(deviation, splat(2.0F * kOne), splat(1.0F * kOne))) & splat(0xFFFF), line + x);
  }
}

void write_motion(const temporal::BlockMatch* matches, Span columns, std::int32_t* line) {
  for (int x = columns.left; x < columns.right; x += 2) {
    const MotionAxis axis = axis_of(matches[x / 2].motion);
    line[x] = line[x + 1] =
        network::pair_of(static_cast<int>(axis.level * kOne), static_cast<int>(axis.diagonal * kOne));
  }
}

void write_conditioning(const Conditioning& conditioning, int y, Span columns, TensorRow out) {
  const Conditioning::Between rows = conditioning.tile_rows(y);
  const Words share = words(fraction(rows.share));
  for (int pair = 0; pair < kConditioningChannels / 2; ++pair) {
    const std::int32_t *upper = conditioning.line(rows.upper, pair), *lower = conditioning.line(rows.lower, pair);
    for (int x = columns.left; x < columns.right; x += kPairLanes) {
      const Words from = load_pairs(upper + x);
      store_pairs(from + hn::MulFixedPoint15(load_pairs(lower + x) - from, share), out.line(pair) + x);
    }
  }
}

}  // namespace

void read_input_row(Input input, const temporal::RunningMean& frames, const temporal::Picture& mean,
                    const Conditioning& conditioning, int y, Span columns, TensorRow out) {
  const auto of_mean = [&](int plane, int row) WHET_INLINE_LAMBDA { return reader(mean.planes[plane], row); };
  const auto frame_less_mean = [&](int plane, int row) WHET_INLINE_LAMBDA {
    return [own = reader(frames.frame().planes[plane], row), less = of_mean(plane, row)](int x)
               WHET_INLINE_LAMBDA { return own(x) - less(x); };
  };
  if (input == Input::kMean) write_picture(of_mean, y, columns, out);
  if (input == Input::kFrameLessMean) write_picture(frame_less_mean, y, columns, out);
  if (input == Input::kVariance) write_variance(frames.variance().row(y), columns, out.line(0));
  if (input == Input::kMotion) write_motion(frames.matches().row(y / 2), columns, out.line(0));
  if (input == Input::kConditioning) write_conditioning(conditioning, y, columns, out);
}

}  // namespace whet::restore::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace whet::restore {

HWY_EXPORT(read_input_row);

void read_input(Input input, const temporal::RunningMean& frames, const temporal::Picture& mean,
                const Conditioning& conditioning, int y, network::Span columns, network::TensorRow out) {
  HWY_DYNAMIC_DISPATCH(read_input_row)(input, frames, mean, conditioning, y, columns, out);
}

}  // namespace whet::restore
#endif
