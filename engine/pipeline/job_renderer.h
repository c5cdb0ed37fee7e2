// Makes a job's pictures from its input's frames: runs its chain, and the one that it is compared with, lays out
// its view, and finishes it.
#pragma once

#include "pipeline/export.h"
#include "pipeline/finisher.h"
#include "pipeline/run_options.h"
#include "pipeline/view_composer.h"

namespace whet {

class JobRenderer {
 public:
  // The earlier frames that the job's first frame needs.
  static int lead_in_frames(const ExportJob& job);

  // `job` must outlive it.
  JobRenderer(const ExportJob& job, Pacer pacer);

  // `lead_in` is empty, or the frames before one that does not follow from the last.
  Frame render(const Frame& frame, std::span<const Frame> lead_in) { return start(frame, lead_in).get(); }
  // The same, without waiting for a GPU. The result must not outlive the renderer.
  PendingFrame start(const Frame& input, std::span<const Frame> lead_in);

 private:
  const ExportJob& job_;
  Pacer pacer_;
  Backends backends_;
  ChainRunner runner_;
  ChainRunner baseline_;
  ViewComposer composer_;
  Finisher finisher_;
  bool explained_ = false;
};

}  // namespace whet
