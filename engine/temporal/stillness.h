// Finds the blocks in which the running mean has settled, and has changed by no more than noise since they last were
// not still. Bands of rows take turns at not being still, so that no block stays so for long.
#pragma once

#include <cstdint>
#include <vector>

#include "temporal/running_mean.h"

namespace whet::temporal {

class Stillness {
 public:
  static constexpr int kBands = 24;

  // A slight change counts only where the blocks beside it have changed too.
  enum class Change : std::uint8_t { kNone, kSlight, kPlain };

  // `mean` is that of `frames`, or is made from it. Nothing is still unless the frame follows the last that it saw.
  // So many bands have their turn; a fraction is carried over.
  void update(const RunningMean& frames, const Picture& mean, float turns = 1);

  // A block is still unless its samples have changed, its mean has grown much surer, or its row has its turn.
  bool still(int x, int y) const { return states_[y * across_ + x] == State::kStill; }
  bool changed(int x, int y) const { return states_[y * across_ + x] == State::kChanged; }
  double still_share() const;

 private:
  enum class State : std::uint8_t { kStill, kStale, kChanged };
  struct Variance {
    float now = 0;
    float earlier = 0;  // when the block was last not still
  };

  void compare_row(const RunningMean& frames, const Picture& mean, int y, PaddedGrid<float>& scratch);
  void renew(int x, int y);

  std::int64_t serial_ = 0;
  int across_ = 0;
  int turn_ = 0;
  float turns_owed_ = 0;
  bool has_references_ = false;
  // By block.
  std::vector<State> states_;
  std::vector<Variance> variances_;
  PaddedGrid<Change> sample_changes_, any_changes_;
  // Two rows of sketches for each row of cells: as they are, and as they were when last not still.
  PaddedGrid<std::int32_t> sketches_, references_;
  std::vector<PaddedGrid<float>> scratch_;
};

}  // namespace whet::temporal
