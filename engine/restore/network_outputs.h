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

  std::vector<int> nodes;
  std::vector<double> weights;  // between -2 and 2
};

// Writes row `y` of chroma, with its luma. The runner has just computed that row of the blend's nodes.
void add_change(network::Runner& runner, const Blend& blend, const temporal::Picture& mean, int y,
                RestoredRows& restored);

}  // namespace whet::restore
