// Undoes the smear of a slow shutter, with a Wiener filter along each block's motion. A network small enough to run
// live cannot hold a filter for every direction and length, so it starts from this and cleans it.
#pragma once

#include "restore/shutter.h"
#include "temporal/running_mean.h"

namespace whet::restore {

class MotionDeblur {
 public:
  // The running mean, with `share` of its smear undone. The result lasts until either changes.
  const temporal::Picture& run(const temporal::RunningMean& frames, float share);

 private:
  ShutterEstimate estimate_;
  temporal::Picture deblurred_;
};

}  // namespace whet::restore
