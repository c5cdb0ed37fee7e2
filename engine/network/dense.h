// Fully connected layers, on many vectors at once: each is a column of a grid.
#pragma once

#include <array>

#include "core/padded_grid.h"
#include "network/graph.h"

namespace whet::network {

// `out` keeps any rows that it has beyond the outputs.
void apply(const Perceptron& layers, const PaddedGrid<float>& in, std::array<PaddedGrid<float>, 2>& scratch,
           PaddedGrid<float>& out);

}  // namespace whet::network
