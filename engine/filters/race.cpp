#include "filters/race.h"

#include <algorithm>
#include <cmath>

namespace whet {

Race race(const std::function<void()>& on_cpu, const std::function<void()>& on_accelerator,
          const std::function<double()>& clock) {
  constexpr int kRounds = 3;
  // The first frame waits for all this, so a clear result of slow work is not confirmed.
  constexpr double kPatience = 0.25;
  constexpr double kClearLead = 2;
  const auto seconds_for = [&](const std::function<void()>& work) {
    const double began = clock();
    work();
    return clock() - began;
  };
  on_accelerator();
  on_cpu();
  Race best{.cpu_seconds = HUGE_VAL, .accelerator_seconds = HUGE_VAL};
  for (int round = 0; round < kRounds; ++round) {
    best.accelerator_seconds = std::min(best.accelerator_seconds, seconds_for(on_accelerator));
    best.cpu_seconds = std::min(best.cpu_seconds, seconds_for(on_cpu));
    const auto [quicker, slower] = std::minmax(best.cpu_seconds, best.accelerator_seconds);
    if (slower > kPatience && slower > kClearLead * quicker) break;
  }
  return best;
}

}  // namespace whet
