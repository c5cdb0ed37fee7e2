#include "restore/steering.h"

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <numeric>
#include <utility>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "restore/steering.cpp"
#include <hwy/foreach_target.h>
// The order matters: foreach_target.h comes before any header that uses vectors.
#include "restore/fixed_point-inl.h"

HWY_BEFORE_NAMESPACE();
namespace whet::restore::HWY_NAMESPACE {

void apply_dense(const Dense& layer, bool rectified, const Grid<float>& in, Grid<float>& out) {
  constexpr int kTogether = 4;  // to hide the latency of a multiply-add
  for (int output = 0; output < layer.outputs; ++output) {
    const float* weights = layer.weights.data() + output * layer.inputs;
    for (int x = 0; x < in.width(); x += kTogether * kLanes<float>) {
      std::array<Vector<float>, kTogether> sums;
      WHET_UNROLLED
      for (auto& sum : sums) sum = splat(layer.biases[output]);
      const float* values = in.row(0) + x;
      for (int input = 0; input < layer.inputs; ++input, values += in.stride()) {
        WHET_UNROLLED
        for (int at = 0; at < kTogether; ++at) {
          sums[at] = hn::MulAdd(load_as<float>(values + at * kLanes<float>), splat(weights[input]), sums[at]);
        }
      }
      WHET_UNROLLED
      for (int at = 0; at < kTogether; ++at) {
        const int first = x + at * kLanes<float>;
        const auto kept = hn::FirstN(Tag<float>(), std::max(in.width() - first, 0));
        store(hn::IfThenElseZero(kept, rectified ? hn::Max(sums[at], splat(0.0F)) : sums[at]), out.row(output) + first);
      }
    }
  }
}

// Adds up the columns that lie multiples of `step` apart. `nearness` has a row of weights for each multiple.
void add_neighbours(const Grid<float>& in, const Grid<float>& nearness, int reach, int step, Grid<float>& out) {
  for (int y = 0; y < in.height(); ++y) {
    for (int x = 0; x < in.width(); x += kLanes<float>) {
      auto sum = splat(0.0F);
      for (int offset = -reach; offset <= reach; ++offset) {
        const auto weights = load_as<float>(nearness.row(offset + reach) + x);
        sum = hn::MulAdd(load_as<float>(in.row(y) + x + offset * step), weights, sum);
      }
      store(sum, out.row(y) + x);
    }
  }
}

}  // namespace whet::restore::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace whet::restore {

HWY_EXPORT(apply_dense);
HWY_EXPORT(add_neighbours);

namespace {

// The logarithms of blur and noise are taken above this, as in training/network.py.
constexpr float kLeastDamage = 0.5F;

void apply(const Perceptron& layers, const Grid<float>& in, Grid<float>& hidden, Grid<float>& out) {
  hidden.resize(in.width(), std::max(hidden.height(), layers[0].outputs), 0);
  out.resize(in.width(), std::max(out.height(), layers[1].outputs), 0);
  HWY_DYNAMIC_DISPATCH(apply_dense)(layers[0], true, in, hidden);
  HWY_DYNAMIC_DISPATCH(apply_dense)(layers[1], false, hidden, out);
}

Steering::Between between(const LatticeAxis& axis, int cell) {
  const float centre = (static_cast<float>(cell) + 0.5F) * (1 << Steering::kLevel);
  const auto count = static_cast<float>(axis.count);
  const float place = std::clamp(centre * count / static_cast<float>(axis.length) - 0.5F, 0.0F, count - 1);
  const int before = static_cast<int>(place);
  return {before, std::min(before + 1, axis.count - 1), place - static_cast<float>(before)};
}

}  // namespace

void Steering::run(const SteeringModel& model, const RunningMean& frames, const Survey& survey,
                   const AssumedDamage& assumed) {
  const int tiles = survey.features().width();
  down_ = survey.down();
  opinions_.resize(tiles, model.opinion[1].outputs, 0);
  apply(model.opinion, survey.features(), hidden_, opinions_);
  pool(survey);

  damage_.resize(tiles, model.steer_by_hand[0].inputs, 0);
  apply(model.estimate, pooled_, hidden_, damage_);
  const auto median = [&](int row) {
    sorted_.assign(damage_.row(row), damage_.row(row) + tiles);
    std::ranges::nth_element(sorted_, sorted_.begin() + tiles / 2);
    return std::max(std::exp(sorted_[tiles / 2]) - kLeastDamage, 0.0F);
  };
  estimate_ = {.blur = median(0), .noise = median(1)};

  const auto beyond = [](std::optional<float> stated, float measured) {
    return std::max(stated.value_or(0) - 1.5F * measured - 0.5F, 0.0F);
  };
  excess_ = {.blur = beyond(assumed.blur, estimate_.blur), .noise = beyond(assumed.noise, estimate_.noise)};
  if (assumed.blur || assumed.noise) {
    if (assumed.blur) std::fill_n(damage_.row(0), tiles, std::log(*assumed.blur - excess_.blur + kLeastDamage));
    if (assumed.noise) std::fill_n(damage_.row(1), tiles, std::log(*assumed.noise - excess_.noise + kLeastDamage));
    std::copy_n(survey.features().row(kMeanVariance), tiles, damage_.row(2));
    apply(model.steer_by_hand, damage_, hidden_, steering_);
  } else {
    apply(model.steer, pooled_, hidden_, steering_);
  }
  steady(assumed.blur || assumed.noise ? nullptr : &model, frames, survey);
  spread(survey.across(), frames.mean().luma().width() >> kLevel);
}

// Follows the survey over a few frames, so that the picture does not pump; but at once where the scene is new.
// Settings made by hand have no `model`, and act at once too.
void Steering::steady(const SteeringModel* model, const RunningMean& frames, const Survey& survey) {
  const std::int64_t advance = frames.serial() - std::exchange(serial_, frames.serial());
  if (advance == 1) std::swap(earlier_, steadied_);
  const bool alike = std::exchange(steadied_by_, model) == model && model != nullptr;
  has_earlier_ = alike && (advance == 1 || (advance == 0 && has_earlier_));
  if (has_earlier_) {
    constexpr float kSlowest = 0.25F;
    const int tiles = steering_.width();
    const float* logarithms = survey.features().row(kMeanVariance);
    const float variance = std::transform_reduce(logarithms, logarithms + tiles, 0.0F, std::plus(),
                                                 [](float value) { return std::exp(value) - kFeatureFloor; }) /
                           static_cast<float>(tiles);
    const float novelty = (variance - frames.least_weight()) / (1 - frames.least_weight());
    const float rate = std::clamp(1.5F * novelty, kSlowest, 1.0F);
    for (int channel = 0; channel < kSteeringChannels; ++channel) {
      float* now = steering_.row(channel);
      std::transform(now, now + tiles, earlier_.row(channel), now,
                     [=](float own, float before) { return before + rate * (own - before); });
    }
  }
  steadied_ = steering_;
}

void Steering::pool(const Survey& survey) {
  constexpr int kReach = 12;  // in tiles. With less, the blurred background of a good photograph is sharpened.
  constexpr float kLoudest = 3;
  const int tiles = opinions_.width(), count = opinions_.height() - kVotes, across = survey.across().count;
  // For each vote, the weighted opinions and then the weight. The margin is read, with weights of zero.
  for (Grid<float>* grid : {&votes_, &half_pooled_}) grid->resize(tiles, kVotes * (count + 1), 1);
  for (int vote = 0; vote < kVotes; ++vote) {
    float* weights = votes_.row(vote * (count + 1) + count);
    std::transform(opinions_.row(count + vote), opinions_.row(count + vote) + tiles, weights,
                   [](float value) { return std::exp(kLoudest * std::tanh(value / kLoudest)); });
    constexpr float kHiddenWeight = 1e-5F;  // not zero, for a picture with nothing else
    for (int tile = 0; tile < tiles; ++tile) weights[tile] *= survey.hidden(tile) ? kHiddenWeight : 1;
    for (int at = 0; at < count; ++at) {
      std::transform(weights, weights + tiles, opinions_.row(at), votes_.row(vote * (count + 1) + at),
                     [](float weight, float opinion) { return weight * std::max(opinion, 0.0F); });
    }
  }

  nearness_.resize(tiles, 2 * kReach + 1, 0);
  const auto add_along = [&](int length, int step, const Grid<float>& in, Grid<float>& out) {
    const int reach = std::min(kReach, length - 1);
    for (int tile = 0; tile < tiles; ++tile) {
      const int place = tile / step % length;
      for (int offset = -reach; offset <= reach; ++offset) {
        const bool inside = place + offset >= 0 && place + offset < length;
        nearness_.row(offset + reach)[tile] = inside ? static_cast<float>(kReach + 1 - std::abs(offset)) : 0;
      }
    }
    HWY_DYNAMIC_DISPATCH(add_neighbours)(in, nearness_, reach, step, out);
  };
  add_along(across, 1, votes_, half_pooled_);
  add_along(survey.down().count, across, half_pooled_, votes_);

  pooled_.resize(tiles, kVotes * count, 0);
  for (int row = 0; row < pooled_.height(); ++row) {
    const int first = row / count * (count + 1);
    const float* sums = votes_.row(first + row % count);
    std::transform(sums, sums + tiles, votes_.row(first + count), pooled_.row(row), std::divides());
  }
}

void Steering::spread(const LatticeAxis& across, int cells_across) {
  constexpr int kPairs = kSteeringChannels / 2;
  constexpr float kMost = 0x3FFF;  // so that differences fit
  columns_.resize(cells_across);
  for (int x = 0; x < cells_across; ++x) columns_[x] = between(across, x);
  lines_.resize(cells_across, down_.count * kPairs, 0);
  for (int row = 0; row < lines_.height(); ++row) {
    const float* first = steering_.row(row % kPairs * 2) + row / kPairs * across.count;
    std::ranges::transform(columns_, lines_.row(row), [&](const Between& column) {
      const auto at = [&](const float* tiles) {
        const float value = tiles[column.upper] + column.share * (tiles[column.lower] - tiles[column.upper]);
        return static_cast<std::int32_t>(std::clamp(value * kNetworkUnit, -kMost, kMost));
      };
      return (at(first) & 0xFFFF) | at(first + steering_.stride()) << 16;
    });
  }
}

Steering::Between Steering::tile_rows(int cell_row) const { return between(down_, cell_row); }

}  // namespace whet::restore
#endif
