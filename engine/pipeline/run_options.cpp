#include "pipeline/run_options.h"

namespace whet {

RunOptions run_options(const SourceInfo& input, Step step, int chains_in_real_time) {
  RunOptions options{.step = step, .still = input.kind == SourceKind::kStill};
  if (chains_in_real_time > 0 && !options.still) {
    // Left to pace themselves, chains that are compared could settle on different efforts. With no time, all take the
    // least.
    options.seconds_available = chains_in_real_time == 1 ? 1 / input.frame_rate.value() : 0;
  }
  return options;
}

Frame captured_like(const Frame& input, Frame result) {
  result.captured = input.captured;
  result.lost_before = input.lost_before;
  return result;
}

RunOptions Pacer::options_for(const Frame& frame, int chains) {
  if (!real_time_) return run_options(input_, Step::kNext, 0);
  // A camera gives its newest frame, so only the times tell of those that it dropped.
  constexpr double kLongestStep = 1.5;
  const bool gap = last_time_ && (frame.seconds() - *last_time_) * input_.frame_rate.value() > kLongestStep;
  last_time_ = frame.seconds();
  return run_options(input_, gap ? Step::kAfterGap : Step::kNext, chains);
}

}  // namespace whet
