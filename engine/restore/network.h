// Runs a trained network down a picture. All layers advance together, each keeping a ring of the few rows that are
// still needed, so no tensor is ever whole and the work stays in the cache.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "restore/layers.h"
#include "restore/model.h"
#include "restore/restored_rows.h"
#include "restore/running_mean.h"
#include "restore/steering.h"

namespace whet::restore {

// One thread's share.
class Network {
 public:
  // `top` is the first row of chroma that will be written. Where that is does not change the result.
  void start(const Model& model, const RunningMean& frames, int top);
  // Writes row `y` of chroma, with its luma. Rows go in order.
  void write_row(const RunningMean& frames, const Steering& steering, int y, RestoredRows& restored);

  struct Ring {
    Grid<std::int32_t> lines;  // a node's newest rows, then a row of zeros
    int rows = 0;
    int next = 0;  // the row to compute
  };
  struct Workspace {
    std::vector<Ring> rings;
    std::array<std::vector<const std::int32_t*>, 6> lines;
    WideScratch scratch;
  };

 private:
  const Model* model_ = nullptr;
  Workspace work_;
};

}  // namespace whet::restore
