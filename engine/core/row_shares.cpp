#include "core/row_shares.h"

#include <algorithm>
#include <cstdint>

namespace whet {

RowShares::RowShares(int height, int overlap, int most_workers) : overlap_(std::max(overlap, 1)) {
  const std::int64_t count = std::clamp(height / (2 * overlap_), 1, most_workers);
  for (int worker = 0; worker < count; ++worker) {
    shares_.push_back({.next = static_cast<int>(std::int64_t{height} * worker / count),
                       .end = static_cast<int>(std::int64_t{height} * (worker + 1) / count)});
  }
}

std::optional<int> RowShares::start(int worker) {
  const std::scoped_lock lock(mutex_);
  Share& own = shares_[worker];
  if (own.left() == 0) {
    Share& largest = *std::ranges::max_element(shares_, {}, &Share::left);
    // Both should then end together.
    const int taken = (largest.left() - overlap_) / 2;
    if (2 * taken < overlap_) return std::nullopt;
    own = {.next = largest.end - taken, .end = largest.end};
    largest.end = own.next;
  }
  return own.next++;
}

bool RowShares::advance(int worker) {
  const std::scoped_lock lock(mutex_);
  Share& own = shares_[worker];
  if (own.left() == 0) return false;
  ++own.next;
  return true;
}

}  // namespace whet
