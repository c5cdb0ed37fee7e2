// Most of a call is a still background. There the U-Net would set the filters as it did before, so its result is kept.
// The filters themselves run on every frame, so nothing freezes.
#pragma once

#include <cmath>

#include "network/kept_tensor.h"
#include "restore/model.h"
#include "temporal/stillness.h"

namespace whet::restore {

class KeptGates {
 public:
  // Ready for the runners of this frame; or none, if too little is still to be worth keeping.
  network::KeptTensor* plan(const Model& model, const AssumedDamage& assumed, const Conditioning& conditioning,
                            const temporal::RunningMean& frames, const temporal::Picture& mean);
  // Roughly the share of the U-Net's work that the last plan spares, which must also cover the borders of what changes.
  double spared_share() const { return model_ == nullptr ? 0 : std::pow(stillness_.still_share(), 2); }

 private:
  temporal::Stillness stillness_;
  network::KeptTensor gates_;
  const Model* model_ = nullptr;  // whose gates are kept, if any are
  AssumedDamage assumed_;
};

}  // namespace whet::restore
