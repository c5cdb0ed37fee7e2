#include "core/row_shares.h"

#include <gmock/gmock.h>
#include <rapidcheck/gtest.h>

#include <algorithm>
#include <utility>

namespace whet {
namespace {

// Gives one worker its next row, as its thread would ask for it.
class Rehearsal {
 public:
  Rehearsal(int height, int overlap, int workers)
      : shares(height, overlap, workers), visits(height), rows_(shares.workers()) {}

  bool step(int worker) {
    std::optional<int>& row = rows_[worker];
    row = row && shares.advance(worker) ? *row + 1 : shares.start(worker);
    if (row) ++visits.at(*row);
    return row.has_value();
  }

  RowShares shares;
  std::vector<int> visits;

 private:
  std::vector<std::optional<int>> rows_;
};

RC_GTEST_PROP(RowShares, EveryRowIsDoneOnceWhateverTheWorkersSpeeds, ()) {
  const int height = *rc::gen::inRange(1, 700);
  Rehearsal rehearsal(height, *rc::gen::inRange(0, 20), *rc::gen::inRange(1, 9));
  const auto speeds = *rc::gen::container<std::vector<int>>(rehearsal.shares.workers(), rc::gen::inRange(1, 30));
  for (bool busy = true; std::exchange(busy, false);) {
    for (int worker = 0; worker < rehearsal.shares.workers(); ++worker) {
      for (int turn = 0; turn < speeds[worker]; ++turn) busy = rehearsal.step(worker) || busy;
    }
  }
  RC_ASSERT(std::ranges::count(rehearsal.visits, 1) == height);
}

TEST(RowShares, AQuickWorkerTakesOverOnlyWhatRepaysItsStart) {
  RowShares shares(200, 10, 2);
  EXPECT_EQ(shares.start(1), 100);
  for (const int top : {0, 156, 134, 123, 117}) {
    EXPECT_EQ(shares.start(0), top);
    while (shares.advance(0)) continue;
  }
  EXPECT_EQ(shares.start(0), std::nullopt);
}

}  // namespace
}  // namespace whet
