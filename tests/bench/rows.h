// What the performance tables compare.
#pragma once

#include <string>
#include <vector>

#include "bench/measure.h"
#include "filters/backend.h"

namespace whet::bench {

// A peer that has nothing comparable is empty.
struct Row {
  std::string name;
  Contender whet;
  Contender opencv;
  Contender ffmpeg;
  bool threaded = true;
  double moving_share = 1;  // of the picture
};

// A plain copy, every filter in the registry, and the metrics.
std::vector<Row> all_rows();

Contender whet_chain(const std::string& chain, Backend backend = Backend::kCpu);

}  // namespace whet::bench
