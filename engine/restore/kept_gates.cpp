#include "restore/kept_gates.h"

#include <algorithm>

namespace whet::restore {

using temporal::kBlock;
static_assert(kBlock == network::Area::kBlock);

network::KeptTensor* KeptGates::plan(const Model& model, const AssumedDamage& assumed, const Conditioning& conditioning,
                                     const temporal::RunningMean& frames, const temporal::Picture& mean) {
  // With less, the borders of what changes would take up all that is saved.
  constexpr double kLeastStill = 0.3;
  // The gates follow the conditioning too. Were they left far behind it, a band would tick when its turn came.
  constexpr float kChangeInATurn = 0.004F;
  stillness_.update(frames, mean, std::max(static_cast<int>(std::lround(conditioning.change() / kChangeInATurn)), 1));
  const bool kept = model_ == &model && assumed_ == assumed;
  model_ = stillness_.still_share() >= kLeastStill ? &model : nullptr;
  assumed_ = assumed;
  if (model_ == nullptr) return nullptr;

  gates_.start(model.network.graph, model.gates, mean.luma().width(), mean.luma().height());
  for (int y = 0; y < frames.matches().height(); ++y) {
    for (int x = 0; x < frames.matches().width(); ++x) {
      if (!kept || !stillness_.still(x, y)) gates_.area().add(y, {x * kBlock, (x + 1) * kBlock});
    }
  }
  return &gates_;
}

}  // namespace whet::restore
