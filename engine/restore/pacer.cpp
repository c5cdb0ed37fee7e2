#include "restore/pacer.h"

#include <algorithm>

namespace whet::restore {

void Pacer::record(double seconds_at_best, double seconds_available) {
  // Decoding and painting share the cores.
  constexpr double kRoomy = 0.6;
  constexpr double kTight = 0.85;
  constexpr int kSlowFrames = 3;
  constexpr int kMostPatience = 2000;
  const bool best = effort_ == Effort::kBest;
  const bool other = best ? seconds_at_best > kTight * seconds_available : seconds_at_best < kRoomy * seconds_available;
  streak_ = other ? streak_ + 1 : 0;
  if (streak_ < (best ? kSlowFrames : patience_)) return;
  streak_ = 0;
  effort_ = best ? Effort::kFast : Effort::kBest;
  // Each failure lengthens the wait, so that the picture does not keep changing.
  if (best) patience_ = std::min(4 * patience_, kMostPatience);
}

}  // namespace whet::restore
