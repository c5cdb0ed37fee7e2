// Threads' shares of a picture overlap. Of those that bring the same row, only the first may store it.
#pragma once

#include <atomic>
#include <vector>

namespace whet::network {

class RowClaims {
 public:
  // Starts on a picture, with no row claimed.
  void start(int rows) {
    if (std::ssize(claimed_) != rows) claimed_ = std::vector<std::atomic_flag>(rows);
    for (std::atomic_flag& flag : claimed_) flag.clear(std::memory_order_relaxed);
  }
  // True for the first caller.
  bool claim(int y) { return !claimed_[y].test_and_set(std::memory_order_relaxed); }

 private:
  std::vector<std::atomic_flag> claimed_;
};

}  // namespace whet::network
