// Steepens the edges that are still soft, without halos and without stirring up flat areas.
#pragma once

#include <cstdint>

#include "restore/picture.h"
#include "restore/restored_rows.h"

namespace whet::restore {

// One thread's share.
class Definition {
 public:
  struct Strength {
    double gain = 0;       // of an unsharp mask, up to 16
    double overshoot = 0;  // allowed beyond the levels nearby, as a share of their range, below 1
    double restraint = 0;  // the share of any greater overshoot that is taken back, the network's own included
    double coring = 0;     // the levels of detail that are removed
  };

  // `amount` spares edges that are crisp already. `further` sharpens those too, by letting them overshoot.
  static Strength strength_of(double amount, double further, double coring);

  void start(const Strength& strength, int top);
  // Call it for each row of luma in turn, from `top`. The levels of `before` set the limits.
  const std::int16_t* row(const RestoredRows& restored, const Samples& before, int y);

 private:
  Strength strength_;
  int next_ = 0;  // the row whose pushes are to be found
  Samples scratch_;
};

}  // namespace whet::restore
