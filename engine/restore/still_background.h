// Most of a call is a still background. There the U-Net would set the filters as it did before, so its result is kept,
// and the filters run on every other frame.
#pragma once

#include "network/kept_tensor.h"
#include "restore/analysis.h"
#include "restore/between_frames.h"
#include "temporal/stillness.h"

namespace whet::restore {

class StillBackground {
 public:
  // Gets ready for the runners of this frame, which must have a model.
  void plan(const Analysis& analysis, const AssumedDamage& assumed);

  // Each is null where the plan does without it.
  network::KeptTensor* gates() { return model_ != nullptr ? &gates_ : nullptr; }
  BetweenFrames* between_frames() { return blend_ ? &between_frames_ : nullptr; }

  // Roughly the multiplications a pixel that the plan would spare a model.
  double cost_spared(const Model& model) const;

 private:
  void plan_gates(const Analysis& analysis, bool kept);

  temporal::Stillness stillness_;
  network::KeptTensor gates_;
  BetweenFrames between_frames_;
  // What the gates were made with, if any are kept; and likewise the picture.
  const Model* model_ = nullptr;
  AssumedDamage assumed_;
  std::optional<Blend> blend_;
  bool may_be_late_ = false;  // in this frame
};

}  // namespace whet::restore
