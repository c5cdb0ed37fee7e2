// What a chain is told about each frame of an input.
#pragma once

#include <optional>

#include "filters/chain_runner.h"
#include "media/source_info.h"

namespace whet {

// With no `chains_in_real_time`, there is no hurry.
RunOptions run_options(const SourceInfo& input, Step step, int chains_in_real_time);

// For a job that takes every frame that it is given. Only a live input hurries it, or drops frames.
class Pacer {
 public:
  explicit Pacer(SourceInfo input) : input_(std::move(input)) {}

  RunOptions options_for(const Frame& frame, int chains);

 private:
  SourceInfo input_;
  std::optional<double> last_time_;
};

}  // namespace whet
