// Times the same work on the CPU and on an accelerator.
#pragma once

#include <functional>

namespace whet {

struct Race {
  bool accelerator_won() const { return accelerator_seconds < cpu_seconds; }

  double cpu_seconds = 0;
  double accelerator_seconds = 0;
};

// Each runs once untimed, to make its plans, and then up to three times. Its quickest counts. `clock` is in seconds.
Race race(const std::function<void()>& on_cpu, const std::function<void()>& on_accelerator,
          const std::function<double()>& clock);

}  // namespace whet
