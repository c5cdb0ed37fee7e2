// Steadies the meter over time. It is a mean over a window, and no running one, so that an export which starts in the
// middle of a clip gets exactly the same frames.
#pragma once

#include <vector>

#include "light/meter.h"

namespace whet::light {

class Steadier {
 public:
  // The window is a second, or this many frames if that is shorter.
  static constexpr int kWindow = 30;
  // The earlier frames on which a result depends: it takes three more to tell whether the oldest was a cut.
  static constexpr int kMemory = kWindow + 2;

  void add(const Metering& metering, double seconds);
  void forget_newest();
  void reset() { recent_.clear(); }

  // For the newest frame, of which there must be one.
  Metering steady() const;

 private:
  struct Entry {
    Metering metering;
    double seconds = 0;
    float change = 0;  // from the frame before
    bool cut = false;
  };

  std::vector<Entry> recent_;  // newest last
};

}  // namespace whet::light
