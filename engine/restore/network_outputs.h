// Makes the restored picture from the network's outputs.
#pragma once

#include <vector>

#include "network/runner.h"
#include "restore/model.h"
#include "restore/restored_rows.h"

namespace whet::restore {

// The change to the running mean is a weighted sum of the network's tensors.
struct Blend {
  // All that the network finds to undo is 1. `deblur` goes up to 2.
  void set(const Model& model, double deblur, double denoise);
  // Whether some of the frame's own noise is left in.
  bool keeps_noise() const;
  bool operator==(const Blend&) const = default;

  std::vector<int> nodes;
  std::vector<double> weights;  // between -2 and 2
};

// Writes those columns of row `y` of chroma, with their luma, and may overrun them. The runner has just computed that
// row of the blend's nodes.
void add_change(network::Runner& runner, const Blend& blend, const temporal::Picture& mean, int y,
                network::Span columns, RestoredRows& restored);

}  // namespace whet::restore
