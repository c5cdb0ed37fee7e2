#include "filters/stage_runner.h"

#include <algorithm>
#include <utility>

namespace whet {

void StageRunner::set_stage(const Stage& stage) {
  if (stage.settings != stage_.settings) {
    prepared_ = false;
    history_.reset();
  }
  if (stage.bypassed != stage_.bypassed) reset();
  stage_ = stage;
}

const History& StageRunner::history() {
  if (!history_) history_ = history_of(stage_);
  return *history_;
}

void StageRunner::prepare(const FrameFormat& format) {
  if (format != format_) {
    reset();
    prepared_ = false;
    format_ = format;
  }
  if (!prepared_) filter_->prepare(stage_.settings, format_);
  prepared_ = true;
}

Frame StageRunner::run(const Frame& frame, RunContext context) {
  if (!std::exchange(started_, true)) context.step = Step::kNext;
  if (history().window > 0) {
    remember(frame, context.step);
    context.earlier = std::span(recent_).subspan(1);
  } else {
    recent_.clear();
  }
  return context.warm_up && history().warm_up == 0 ? Frame() : filter_->run(frame, context);
}

void StageRunner::reset() {
  filter_->reset();
  recent_.clear();
  started_ = false;
}

void StageRunner::remember(const Frame& frame, Step step) {
  const Frame oldest = recent_.empty() ? frame : recent_.back();
  recent_.resize(history().window + 1, oldest);
  if (step != Step::kSame) std::shift_right(recent_.begin(), recent_.end(), 1);
  recent_.front() = frame;
}

}  // namespace whet
