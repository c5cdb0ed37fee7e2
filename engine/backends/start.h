// Turns a back end's name into started back ends, for a runner.
#pragma once

#include <string>
#include <vector>

#include "filters/backend.h"

namespace whet {

// Throws Error if one asked for by name cannot start. kAuto loads no driver until a stage could use it.
Backends start_backends(Backend backend);

struct BackendStatus {
  Backend backend = Backend::kCpu;
  bool available = false;
  std::string detail;  // the instruction set, renderer or device; or why there is none
};

// Tries every back end, which may take a moment. The entry for kAuto says what it picks, and why.
std::vector<BackendStatus> probe_backends();

}  // namespace whet
