// Deblurs and denoises frames. docs/contributors/restore.md has the method.
#pragma once

#include <functional>
#include <vector>

#include "core/frame.h"
#include "network/runner.h"
#include "restore/analysis.h"
#include "restore/motion_deblur.h"
#include "restore/restored_rows.h"
#include "restore/still_background.h"
#include "restore/survey.h"

namespace whet::restore {

struct Controls {
  double gain = 1;
  double deblur = 1;
  double denoise = 1;
  double definition = 0;
  AssumedDamage assumed;
  Enlargement enlargement;
  int least_depth = 0;  // of the result
};

class Restorer {
 public:
  // After this many frames, the mean has all but forgotten where it started.
  static constexpr int kMemory = 24;

  explicit Restorer(int easing_frames = 12) { frames_.ease_over(easing_frames); }

  temporal::RunningMean& frames() { return frames_; }
  // `frame` must be the newest of frames(). With `hand_over`, that does the rest and the result here is empty.
  Frame restore(const Frame& frame, const Model& model, const Controls& controls,
                const std::function<void(const Analysis&)>& hand_over = nullptr);

  const Damage& estimate() const { return conditioning_.estimate(); }
  // The part of the last restore() that grows with the model.
  double network_seconds() const { return network_seconds_; }
  // The multiplications a pixel that a model would have needed for the last frame.
  double cost_with(const Model& model) const { return model.cost - background_.cost_spared(model); }

 private:
  struct Worker {
    network::Runner network;
    RestoredRows restored;
    temporal::Samples defined, scratch;
  };

  Analysis analyse(const Frame& frame, const Model& model, const Controls& controls);
  Frame finish(const Analysis& analysis, const AssumedDamage& assumed);
  void finish_run(const Analysis& analysis, int top, const std::function<bool()>& advance, Worker& worker, Frame& out);
  void run_network(const Analysis& analysis, const Frame& out, int y, Worker& worker);
  int fine_chroma_noise(const Frame& frame);

  temporal::RunningMean frames_;
  MotionDeblur motion_deblur_;
  Survey survey_;
  Conditioning conditioning_;
  Blend blend_;
  StillBackground background_;
  std::vector<Worker> workers_;
  double network_seconds_ = 0;
};

}  // namespace whet::restore
