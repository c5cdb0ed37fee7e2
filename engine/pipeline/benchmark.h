// Times chains on each back end, on the demo scene at several sizes.
#pragma once

#include <functional>
#include <optional>
#include <stop_token>
#include <string>
#include <vector>

#include "core/notify.h"
#include "core/steady_time.h"
#include "filters/backend.h"

namespace whet {

struct FrameSize {
  int width = 0;
  int height = 0;
};

struct BenchmarkJob {
  std::vector<Chain> chains;
  std::vector<FrameSize> sizes;
  Backend backend = Backend::kAuto;  // kAuto stands for every one that starts, except a software renderer
  std::function<double()> clock = steady_seconds;
  Notify explain;  // told why a back end is left out
  std::stop_token stop;
};

struct BenchmarkResult {
  const Chain& chain;
  Backend backend = Backend::kCpu;
  FrameSize size;
  std::optional<double> seconds;  // the median for one frame, transfers included
  std::string detail;             // what the back end is; or why there is no time
};

// One for each filter, at settings that give it work to do; and one for each of restore's networks.
std::vector<Chain> chains_of_every_filter();

// A GPU gets only the chains of which it can run a part. Throws Error if a named back end cannot start, or Cancelled.
void run_benchmark(const BenchmarkJob& job, const std::function<void(const BenchmarkResult&)>& deliver);

}  // namespace whet
