#include "restore/conditioning.h"

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <numeric>
#include <utility>

#include "network/dense.h"
#include "network/tensor.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "restore/conditioning.cpp"
#include <hwy/foreach_target.h>
// The order matters: foreach_target.h comes before any header that uses vectors.
#include "simd/lanes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace whet::restore::HWY_NAMESPACE {

using namespace whet::HWY_NAMESPACE;

// Adds up the columns that lie multiples of `step` apart. `nearness` has a row of weights for each multiple.
void add_neighbours(const PaddedGrid<float>& in, const PaddedGrid<float>& nearness, int reach, int step,
                    PaddedGrid<float>& out) {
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

HWY_EXPORT(add_neighbours);

namespace {

// The logarithms of blur and noise are taken above this, as in training/conditioning.py.
constexpr float kLeastDamage = 0.5F;

int pooled_size(const network::Perceptron& embed) { return kAttentionHeads * (embed.back().outputs - kAttentionHeads); }

Conditioning::Between between(const LatticeAxis& axis, int cell) {
  const float centre = (static_cast<float>(cell) + 0.5F) * (1 << Conditioning::kLevel);
  const auto count = static_cast<float>(axis.count);
  const float place = std::clamp(centre * count / static_cast<float>(axis.length) - 0.5F, 0.0F, count - 1);
  const int before = static_cast<int>(place);
  return {before, std::min(before + 1, axis.count - 1), place - static_cast<float>(before)};
}

}  // namespace

ConditioningLayers::ConditioningLayers(const network::Graph& graph)
    : embed(graph.perceptron("embed", kTileFeatures)),
      condition(graph.perceptron("condition", pooled_size(embed))),
      estimate(graph.perceptron("estimate", pooled_size(embed))),
      assume(graph.perceptron("assume", 3)) {
  network::require_sound(condition.back().outputs == kConditioningChannels &&
                             assume.back().outputs == kConditioningChannels && estimate.back().outputs == 2,
                         "the conditioning has the wrong size");
}

void Conditioning::run(const ConditioningLayers& layers, const temporal::RunningMean& frames, const Survey& survey,
                       const AssumedDamage& assumed) {
  const int tiles = survey.features().width();
  down_ = survey.down();
  embeddings_.resize(tiles, layers.embed.back().outputs, 0);
  network::apply(layers.embed, survey.features(), hidden_, embeddings_);
  pool(survey);

  damage_.resize(tiles, layers.assume.front().inputs, 0);
  network::apply(layers.estimate, pooled_, hidden_, damage_);
  const auto median = [&](int row) {
    sorted_.assign(damage_.row(row), damage_.row(row) + tiles);
    std::ranges::nth_element(sorted_, sorted_.begin() + tiles / 2);
    return std::max(std::exp(sorted_[tiles / 2]) - kLeastDamage, 0.0F);
  };
  estimate_ = {.blur = median(0), .noise = median(1)};

  excess_blur_ = std::max(assumed.blur.value_or(0) - 1.5F * estimate_.blur - 0.5F, 0.0F);
  if (assumed.blur || assumed.noise) {
    if (assumed.blur) std::fill_n(damage_.row(0), tiles, std::log(*assumed.blur - excess_blur_ + kLeastDamage));
    if (assumed.noise) std::fill_n(damage_.row(1), tiles, std::log(*assumed.noise + kLeastDamage));
    std::copy_n(survey.features().row(kMeanVariance), tiles, damage_.row(2));
    network::apply(layers.assume, damage_, hidden_, values_);
  } else {
    network::apply(layers.condition, pooled_, hidden_, values_);
  }
  smooth_over_time(assumed.blur || assumed.noise ? nullptr : &layers, frames, survey);
  interpolate_across(survey.across(), frames.mean().luma().width() >> kLevel);
}

// Follows the survey over a few frames, so that the picture does not pump; but at once where the scene is new.
// Settings made by hand have no `layers`, and act at once too.
void Conditioning::smooth_over_time(const ConditioningLayers* layers, const temporal::RunningMean& frames,
                                    const Survey& survey) {
  const std::int64_t advance = frames.serial() - std::exchange(serial_, frames.serial());
  if (advance == 1) std::swap(earlier_, smoothed_);
  const bool alike = std::exchange(smoothed_by_, layers) == layers && layers != nullptr;
  has_earlier_ = alike && (advance == 1 || (advance == 0 && has_earlier_));
  if (has_earlier_) {
    constexpr float kSlowest = 0.25F;
    const int tiles = values_.width();
    const float* logarithms = survey.features().row(kMeanVariance);
    const float variance = std::transform_reduce(logarithms, logarithms + tiles, 0.0F, std::plus(),
                                                 [](float value) { return std::exp(value) - kFeatureFloor; }) /
                           static_cast<float>(tiles);
    const float novelty = (variance - frames.least_weight()) / (1 - frames.least_weight());
    const float rate = std::clamp(1.5F * novelty, kSlowest, 1.0F);
    for (int channel = 0; channel < kConditioningChannels; ++channel) {
      float* now = values_.row(channel);
      std::transform(now, now + tiles, earlier_.row(channel), now,
                     [=](float own, float before) { return before + rate * (own - before); });
    }
  }
  smoothed_ = values_;
}

float Conditioning::change() const {
  if (!has_earlier_) return 0;
  const int tiles = values_.width();
  float squares = 0;
  for (int channel = 0; channel < kConditioningChannels; ++channel) {
    const float* now = values_.row(channel);
    squares = std::inner_product(now, now + tiles, earlier_.row(channel), squares, std::plus(),
                                 [](float own, float before) { return (own - before) * (own - before); });
  }
  return std::sqrt(squares / static_cast<float>(tiles * kConditioningChannels));
}

void Conditioning::pool(const Survey& survey) {
  constexpr int kReach = 12;  // in tiles. With less, the blurred background of a good photograph is sharpened.
  constexpr float kLargestLogit = 3;
  const int tiles = embeddings_.width(), count = embeddings_.height() - kAttentionHeads, across = survey.across().count;
  // For each head, the weighted embedding and then the weight. The margin is read, with weights of zero.
  for (PaddedGrid<float>* grid : {&weighted_, &half_pooled_}) grid->resize(tiles, kAttentionHeads * (count + 1), 1);
  for (int head = 0; head < kAttentionHeads; ++head) {
    float* weights = weighted_.row(head * (count + 1) + count);
    std::transform(embeddings_.row(count + head), embeddings_.row(count + head) + tiles, weights,
                   [](float value) { return std::exp(kLargestLogit * std::tanh(value / kLargestLogit)); });
    constexpr float kHiddenWeight = 1e-5F;  // not zero, for a picture with nothing else
    for (int tile = 0; tile < tiles; ++tile) weights[tile] *= survey.hidden(tile) ? kHiddenWeight : 1;
    for (int at = 0; at < count; ++at) {
      std::transform(weights, weights + tiles, embeddings_.row(at), weighted_.row(head * (count + 1) + at),
                     [](float weight, float embedded) { return weight * std::max(embedded, 0.0F); });
    }
  }

  nearness_.resize(tiles, 2 * kReach + 1, 0);
  const auto add_along = [&](int length, int step, const PaddedGrid<float>& in, PaddedGrid<float>& out) {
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
  add_along(across, 1, weighted_, half_pooled_);
  add_along(survey.down().count, across, half_pooled_, weighted_);

  pooled_.resize(tiles, kAttentionHeads * count, 0);
  for (int row = 0; row < pooled_.height(); ++row) {
    const int first = row / count * (count + 1);
    const float* sums = weighted_.row(first + row % count);
    std::transform(sums, sums + tiles, weighted_.row(first + count), pooled_.row(row), std::divides());
  }
}

void Conditioning::interpolate_across(const LatticeAxis& across, int cells_across) {
  constexpr int kPairs = kConditioningChannels / 2;
  constexpr float kMost = 0x3FFF;  // so that differences fit
  columns_.resize(cells_across);
  for (int x = 0; x < cells_across; ++x) columns_[x] = between(across, x);
  lines_.resize(cells_across, down_.count * kPairs, 0);
  for (int row = 0; row < lines_.height(); ++row) {
    const float* first = values_.row(row % kPairs * 2) + row / kPairs * across.count;
    std::ranges::transform(columns_, lines_.row(row), [&](const Between& column) {
      const auto at = [&](const float* tiles) {
        const float value = tiles[column.upper] + column.share * (tiles[column.lower] - tiles[column.upper]);
        return static_cast<std::int32_t>(std::clamp(value * network::kOne, -kMost, kMost));
      };
      return network::pair_of(at(first), at(first + values_.stride()));
    });
  }
}

Conditioning::Between Conditioning::tile_rows(int cell_row) const { return between(down_, cell_row); }

}  // namespace whet::restore
#endif
