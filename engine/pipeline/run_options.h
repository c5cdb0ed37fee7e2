// What a chain is told about each frame of an input.
#pragma once

#include <optional>

#include "filters/chain_runner.h"
#include "media/source_info.h"

namespace whet {

// With no `chains_in_real_time`, there is no hurry.
RunOptions run_options(const SourceInfo& input, Step step, int chains_in_real_time);

// A filter's result, with what its input knew of its capture.
Frame captured_like(const Frame& input, Frame result);

// For a job that takes every frame that it is given. Only real time hurries it, or drops frames.
class Pacer {
 public:
  // A live input is always in real time.
  explicit Pacer(SourceInfo input, bool real_time = false)
      : input_(std::move(input)), real_time_(real_time || input_.live()) {}

  RunOptions options_for(const Frame& frame, int chains);

 private:
  SourceInfo input_;
  bool real_time_;
  std::optional<double> last_time_;
};

}  // namespace whet
