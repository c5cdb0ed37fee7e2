// Shares out rows for work that is dear to start, on cores that may differ in speed.
#pragma once

#include <mutex>
#include <optional>
#include <vector>

namespace whet {

// Each worker goes down a share of its own, and then takes over the lower part of the largest that is left. So the
// work's result must not depend on where it starts.
class RowShares {
 public:
  // `overlap` is what a start costs, in rows.
  RowShares(int height, int overlap, int most_workers);

  int workers() const { return static_cast<int>(shares_.size()); }
  // The first row of the worker's next run, which is now its own; or nothing when no more is worth starting.
  std::optional<int> start(int worker);
  // Takes the row below the worker's last, unless the run has ended.
  bool advance(int worker);

 private:
  struct Share {
    int left() const { return end - next; }

    int next = 0;
    int end = 0;
  };

  int overlap_;
  std::mutex mutex_;
  std::vector<Share> shares_;
};

}  // namespace whet
