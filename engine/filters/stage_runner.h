// One stage of a chain on the CPU: its filter, and the earlier frames that the filter is handed.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "filters/chain.h"

namespace whet {

class StageRunner {
 public:
  explicit StageRunner(const Stage& stage) : stage_(stage), filter_(stage.filter->make()) {}

  const Stage& stage() const { return stage_; }
  // The same filter, with other settings.
  void set_stage(const Stage& stage);
  // Throws Error.
  const History& history();

  // Call it before every frame; it does nothing unless the settings or the format have changed. Throws Error.
  void prepare(const FrameFormat& format);
  // Fills in the context's earlier frames.
  Frame run(const Frame& frame, RunContext context);
  void reset();

  std::string summary() const { return prepared_ ? filter_->summary() : ""; }
  std::string warning() const { return prepared_ ? filter_->warning() : ""; }

 private:
  void remember(const Frame& frame, Step step);

  Stage stage_;
  std::unique_ptr<Filter> filter_;
  std::optional<History> history_;
  FrameFormat format_;
  bool prepared_ = false;      // for these settings and format_
  bool started_ = false;       // it has seen a frame since reset()
  std::vector<Frame> recent_;  // the last frame and its window, newest first
};

}  // namespace whet
