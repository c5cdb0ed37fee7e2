// Runs a trained network down a picture. All layers advance together, each keeping a ring of the few rows that are
// still needed, so no tensor is ever whole and the work stays in the cache.
#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <vector>

#include "restore/model.h"
#include "restore/restored_rows.h"
#include "restore/running_mean.h"
#include "restore/steering.h"

namespace whet::restore {

// One thread's share.
class Network {
 public:
  // Writes rows `top` to `bottom` of chroma, with their luma, and calls done(y) after each. Where a band starts does
  // not change the result.
  void run(const Model& model, const RunningMean& frames, const Steering& steering, int top, int bottom,
           RestoredRows& restored, const std::function<void(int)>& done);

  struct Ring {
    Grid<std::int32_t> lines;  // a node's newest rows, then a row of zeros
    int rows = 0;
    int next = 0;  // the row to compute
  };
  struct Workspace {
    std::vector<Ring> rings;
    std::array<std::vector<const std::int32_t*>, 6> lines;
    AlignedVector<std::int32_t> scratch;
  };

 private:
  const Model* planned_for_ = nullptr;
  Workspace work_;
};

}  // namespace whet::restore
