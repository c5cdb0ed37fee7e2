#include "restore/still_background.h"

#include <algorithm>
#include <cmath>

namespace whet::restore {

using temporal::kBlock;
static_assert(kBlock == network::Area::kBlock);

void StillBackground::plan(const Analysis& analysis, const AssumedDamage& assumed) {
  // With less, the borders of what changes would take up all that is saved.
  constexpr double kLeastStill = 0.3;
  // The gates follow the conditioning too. Were they left far behind it, a band would tick when its turn came.
  // Some of its change is only jitter, which adds up to nothing.
  constexpr float kChangeInATurn = 0.004F, kJitter = 0.004F, kFewestTurns = 0.5F;
  const float change = analysis.conditioning.change();
  const float drift = std::sqrt(std::max(change * change - kJitter * kJitter, 0.0F));
  stillness_.update(analysis.frames, analysis.mean, std::max(drift / kChangeInATurn, kFewestTurns));
  const bool has_gates = model_ == analysis.model && assumed_ == assumed;
  const bool has_picture = has_gates && blend_ == analysis.blend;
  model_ = stillness_.still_share() >= kLeastStill ? analysis.model : nullptr;
  assumed_ = assumed;
  // Grain that was asked for must be each frame's own.
  blend_ = model_ != nullptr && !analysis.blend.keeps_noise() ? std::optional(analysis.blend) : std::nullopt;
  if (model_ != nullptr) plan_gates(analysis, has_gates);
  // A change of light reaches every block, even where it is too slight to count there.
  may_be_late_ = has_picture && blend_ && !analysis.frames.light_changed();
  if (blend_)
    between_frames_.plan(analysis.mean, [&](int x, int y) { return !may_be_late_ || stillness_.changed(x, y); });
}

void StillBackground::plan_gates(const Analysis& analysis, bool kept) {
  gates_.start(model_->network.graph, model_->gates, analysis.mean.luma().width(), analysis.mean.luma().height());
  for (int y = 0; y < analysis.frames.matches().height(); ++y) {
    for (int x = 0; x < analysis.frames.matches().width(); ++x) {
      if (!kept || !stillness_.still(x, y)) gates_.area().add(y, {x * kBlock, (x + 1) * kBlock});
    }
  }
}

double StillBackground::cost_spared(const Model& model) const {
  // The borders of what changes are worked out too.
  const double share = model_ != nullptr ? std::pow(stillness_.still_share(), 2) : 0;
  return share * (model.gates_cost + (may_be_late_ ? (model.cost - model.gates_cost) / 2 : 0));
}

}  // namespace whet::restore
