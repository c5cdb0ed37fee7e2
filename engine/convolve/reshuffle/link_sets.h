// A kernel as its unique coefficients, each with the taps that share it (Porikli, "Reshuffling", section 2).
#pragma once

#include <vector>

#include "convolve/reshuffle/kernel.h"

namespace whet {

// A tap's place, from the kernel's top left corner and its newest frame.
struct Link {
  int row = 0;
  int column = 0;
  int frame = 0;

  bool operator==(const Link&) const = default;
};

struct LinkSet {
  double coefficient = 0;
  std::vector<Link> links;  // frame by frame, in reading order
};

// In rising order of coefficient. Zeros are in no set.
std::vector<LinkSet> link_sets(const Kernel& kernel);

// The same kernel as a stack of layers: each set has all taps that are at least as far from 0 as its own, and the
// step up from the last as its coefficient. A smooth kernel's thin rings become solid discs, with long runs.
std::vector<LinkSet> layered_link_sets(const Kernel& kernel);

struct Redundancy {
  int taps = 0;        // the paper's A, which leaves out zeros
  int distinct = 0;    // its U
  int dimensions = 2;  // its d

  // Equation 7.
  double percent() const;
  // Equation 6: the share of operations saved, at the paper's costs.
  double predicted_saving_percent() const;
};

Redundancy redundancy_of(const Kernel& kernel);

}  // namespace whet
