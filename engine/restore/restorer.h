// Deblurs and denoises frames. docs/contributors/restore.md has the method.
#pragma once

#include <functional>
#include <vector>

#include "core/frame.h"
#include "restore/analysis.h"
#include "restore/definition.h"
#include "restore/model.h"
#include "restore/network.h"
#include "restore/restored_rows.h"
#include "restore/running_mean.h"
#include "restore/steering.h"
#include "restore/survey.h"

namespace whet::restore {

struct Controls {
  double gain = 1;
  double definition = 0;
  AssumedDamage assumed;
};

class Restorer {
 public:
  // After this many frames, the mean has all but forgotten where it started.
  static constexpr int kMemory = 24;

  explicit Restorer(int easing_frames = 12) : frames_(easing_frames) {}

  RunningMean& frames() { return frames_; }
  // `frame` must be the newest of frames(). With `hand_over`, that does the rest and the result here is empty.
  Frame restore(const Frame& frame, const Model& model, const Controls& controls,
                const std::function<void(const Analysis&)>& hand_over = nullptr);

  const Damage& estimate() const { return steering_.estimate(); }
  // The part of the last restore() that grows with the model.
  double network_seconds() const { return network_seconds_; }

 private:
  struct Worker {
    Network network;
    RestoredRows restored;
    Definition definition;
    Samples scratch;
  };

  Analysis analyse(const Frame& frame, const Model& model, const Controls& controls);
  Frame finish(const Analysis& analysis);
  void finish_run(const Analysis& analysis, int top, const std::function<bool()>& advance, Worker& worker, Frame& out);
  int fine_chroma_noise(const Frame& frame);

  RunningMean frames_;
  Survey survey_;
  Steering steering_;
  std::vector<Worker> workers_;
  double network_seconds_ = 0;
};

}  // namespace whet::restore
