// Chooses the best network that keeps up with live video.
#pragma once

#include "restore/model.h"

namespace whet::restore {

class Pacer {
 public:
  // It starts fast, so that playing starts smoothly.
  Effort effort() const { return effort_; }
  // After each frame at effort(): what the best network took or would have taken, and what there was to spend.
  void record(double seconds_at_best, double seconds_available);

 private:
  Effort effort_ = Effort::kFast;
  int streak_ = 0;    // frames in a row that speak for the other effort
  int patience_ = 8;  // the streak that earns the best another try
};

}  // namespace whet::restore
