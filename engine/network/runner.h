// Runs a trained network down a picture. All layers advance together, each keeping a ring of the few rows that are
// still needed, so no tensor is ever whole and the work stays in the cache.
#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <vector>

#include "core/padded_grid.h"
#include "network/layers.h"
#include "network/schedule.h"

namespace whet::network {

// A graph, made ready for the processor.
struct Network {
  // Throws Error if it cannot be run.
  explicit Network(Graph described);

  // The multiplications for each pixel of a picture: a node's own, and those of all that it needs.
  double cost(int node) const;
  double total_cost(int node) const;

  Graph graph;
  std::vector<PackedConvolution> convolutions;  // by node
};

// One thread's share.
class Runner {
 public:
  using ReadInput = std::function<void(int node, int y, int width, TensorRow out)>;

  // The wanted nodes are at the first level. `top` is their first row; where that is does not change the result.
  // The picture's sides are multiples of 16. A runner knows a network by its address.
  void start(const Network& network, const std::vector<int>& wanted, int width, int height, int top, ReadInput read);
  // Computes row `y` of the wanted nodes. Rows go in order.
  void advance(int y);
  TensorRow row(int node, int y);
  // For the rows that the inputs will soon be read from.
  Lookahead& lookahead() { return scratch_.lookahead; }

 private:
  Lines lines_of(const Node& node, int side, int y, std::vector<const std::int32_t*>& lines);
  void convolve(int index, int y, int width);
  void compute(int index, int y);

  const Network* network_ = nullptr;
  std::vector<int> wanted_;
  ReadInput read_;
  Schedule schedule_;
  std::vector<int> kept_rows_;
  std::vector<PaddedGrid<std::int32_t>> rings_;  // each node's newest rows, then a row of zeros
  std::array<std::vector<const std::int32_t*>, 6> lines_;
  WinogradScratch scratch_;
};

}  // namespace whet::network
