// How far a sender's clock is behind this one, from when its data arrives. Data is often late and never early, so the
// least difference is the true one. Only the recent past counts, since two clocks drift apart.
#pragma once

#include <deque>

namespace whet {

class ClockOffset {
 public:
  // `memory` is in the sender's seconds.
  explicit ClockOffset(double memory) : memory_(memory) {}

  // Returns what to add to the sender's times.
  double observe(double sent, double arrived) {
    while (!least_.empty() && least_.back().offset >= arrived - sent) least_.pop_back();
    least_.push_back({.sent = sent, .offset = arrived - sent});
    while (least_.front().sent < sent - memory_) least_.pop_front();
    return least_.front().offset;
  }

 private:
  struct Sighting {
    double sent = 0;
    double offset = 0;
  };

  double memory_;
  std::deque<Sighting> least_;  // rising in both
};

}  // namespace whet
