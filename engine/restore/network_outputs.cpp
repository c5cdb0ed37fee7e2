#include "restore/network_outputs.h"

#include <algorithm>
#include <array>
#include <utility>

#include "restore/network_inputs.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "restore/network_outputs.cpp"
#include <hwy/foreach_target.h>
// The order matters: foreach_target.h comes before any header that uses vectors.
#include "simd/fixed_point-inl.h"

HWY_BEFORE_NAMESPACE();
namespace whet::restore::HWY_NAMESPACE {
namespace {

using namespace fixed_point::HWY_NAMESPACE;
using temporal::kMidGrey;

// change(pair, x) reads the change to the mean, as a line of a tensor.
template <typename Change>
HWY_INLINE void add_to_mean(const Change& change, const temporal::Picture& mean, int y, network::Span columns,
                            RestoredRows& restored) {
  const auto add = [](const std::int16_t* samples, Words changes, std::int16_t* out) WHET_INLINE_LAMBDA {
    store(hn::Clamp(hn::SaturatedAdd(load(samples), changes), words(-kMidGrey), words(kMidGrey - 1)), out);
  };
  for (int phase = 0; phase < 2; ++phase) {
    const std::int16_t* in = mean.luma().row(2 * y + phase);
    std::int16_t* out = restored.row_to_write(0, 2 * y + phase);
    for (int x = columns.left; x < columns.right; x += kPairLanes) add(in + 2 * x, change(phase, x), out + 2 * x);
  }
  const std::int16_t *u = mean.planes[1].row(y), *v = mean.planes[2].row(y);
  std::int16_t *new_u = restored.row_to_write(1, y), *new_v = restored.row_to_write(2, y);
  for (int x = columns.left; x < columns.right; x += kWordLanes) {
    const Words low = change(2, x), high = change(2, x + kPairLanes);
    add(u + x, hn::ConcatEven(kWords, high, low), new_u + x);
    add(v + x, hn::ConcatOdd(kWords, high, low), new_v + x);
  }
}

}  // namespace

void add_change_row(network::Runner& runner, const Blend& blend, const temporal::Picture& mean, int y,
                    network::Span columns, RestoredRows& restored) {
  if (blend.nodes.size() == 1 && blend.weights.front() == 1) {
    const network::TensorRow row = runner.row(blend.nodes.front(), y);
    add_to_mean([row](int pair, int x) WHET_INLINE_LAMBDA { return load_pairs(row.line(pair) + x); }, mean, y, columns,
                restored);
    return;
  }
  std::array<std::pair<network::TensorRow, std::int16_t>, 3> terms;
  const std::size_t count = blend.nodes.size();
  for (std::size_t i = 0; i < count; ++i) terms.at(i) = {runner.row(blend.nodes[i], y), fraction(blend.weights[i] / 2)};
  const auto blended = [&](int pair, int x) WHET_INLINE_LAMBDA {
    Words half = words(0);
    for (const auto& [row, weight] : std::span(terms).first(count)) {
      half = hn::SaturatedAdd(half, hn::MulFixedPoint15(load_pairs(row.line(pair) + x), words(weight)));
    }
    return hn::SaturatedAdd(half, half);
  };
  add_to_mean(blended, mean, y, columns, restored);
}

}  // namespace whet::restore::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace whet::restore {

HWY_EXPORT(add_change_row);

// Denoising leads from the frame to the denoised picture, and deblurring from there to the restored one.
void Blend::set(const Model& model, double deblur, double denoise) {
  nodes.clear();
  weights.clear();
  for (const auto& [node, weight] : {std::pair(model.restored, deblur),
                                     {model.denoised, denoise - deblur},
                                     {static_cast<int>(Input::kFrameLessMean), 1 - denoise}}) {
    if (weight == 0) continue;
    nodes.push_back(node);
    weights.push_back(weight);
  }
}

bool Blend::keeps_noise() const { return std::ranges::count(nodes, static_cast<int>(Input::kFrameLessMean)) > 0; }

void add_change(network::Runner& runner, const Blend& blend, const temporal::Picture& mean, int y,
                network::Span columns, RestoredRows& restored) {
  HWY_DYNAMIC_DISPATCH(add_change_row)(runner, blend, mean, y, columns, restored);
}

}  // namespace whet::restore
#endif
