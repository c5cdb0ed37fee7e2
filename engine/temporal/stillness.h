// Finds the blocks in which the running mean has settled, and has changed by no more than noise since they last were
// not still. Bands of rows take turns at not being still, so that no block stays so for long.
#pragma once

#include <cstdint>
#include <vector>

#include "temporal/running_mean.h"

namespace whet::temporal {

class Stillness {
 public:
  static constexpr int kPeriod = 24;  // of the turns

  // `mean` is that of `frames`, or is made from it. Nothing is still unless the frame follows the last that it saw.
  // So many bands have their turn.
  void update(const RunningMean& frames, const Picture& mean, int turns = 1);

  bool still(int x, int y) const { return still_[y * across_ + x] != 0; }
  double still_share() const;

 private:
  struct Scratch {
    PaddedGrid<std::int32_t> sketches;
    PaddedGrid<float> changes;
  };

  void update_row(const RunningMean& frames, const Picture& mean, int block_row, bool renewed, Scratch& scratch);

  std::int64_t serial_ = 0;
  int across_ = 0;
  int turn_ = 0;
  bool has_references_ = false;
  std::vector<std::uint8_t> still_;      // by block
  std::vector<float> variances_;         // by block, as it last was when not still
  PaddedGrid<std::int32_t> references_;  // two rows of sketches for each row of cells
  std::vector<Scratch> scratch_;
};

}  // namespace whet::temporal
