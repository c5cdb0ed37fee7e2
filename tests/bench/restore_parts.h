// The parts of `restore`, each with the arithmetic that it must do, to set beside the processor's peak.
#pragma once

#include <string>
#include <vector>

#include "bench/measure.h"

namespace whet::bench {

struct Part {
  std::string name;
  double cost = 0;  // multiply-adds for each pixel
  Contender contender;
};

// Nothing but multiply-adds, on every thread there is.
Part peak_part();
// The motion search, the running mean, and each network: whole, and by its convolutions.
std::vector<Part> restore_parts();

}  // namespace whet::bench
