// Runs a trained network down a picture. All layers advance together, each keeping a ring of the few rows that are
// still needed, so no tensor is ever whole and the work stays in the cache.
#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <vector>

#include "core/padded_grid.h"
#include "network/schedule.h"
#include "network/sparing.h"
#include "network/winograd.h"

namespace whet::network {

// A graph, made ready for the processor.
struct Network {
  // Throws Error if it cannot be run.
  explicit Network(Graph described);

  // The multiplications for each pixel of a picture: a node's own, and those of all that it needs.
  double cost(int node) const;
  double total_cost(int node) const;
  // The part of a node's total that is spared where another is kept.
  double cost_spared(int node, int kept) const;

  Graph graph;
  std::vector<PackedConvolution> convolutions;  // by node
};

// One thread's share.
class Runner {
 public:
  // It fills those columns of the row, and may overrun them.
  using ReadInput = std::function<void(int node, int y, Span columns, TensorRow out)>;

  // The wanted nodes are at the first level. `top` is their first row; where that is does not change the result.
  // The picture's sides are multiples of 16. A runner knows a network by its address.
  void start(const Network& network, const std::vector<int>& wanted, int width, int height, int top, ReadInput read,
             Sparing sparing = {});
  // Computes row `y` of the wanted nodes. Rows go in order.
  void advance(int y);
  TensorRow row(int node, int y);
  // For the rows that the inputs will soon be read from.
  Lookahead& lookahead() { return scratch_.lookahead; }

 private:
  Lines lines_of(const Node& node, int side, int x, int y, std::vector<const std::int32_t*>& lines);
  void convolve(int index, int y, Span columns);
  void compute_columns(int index, int y, Span columns);
  void extend(int index, int y);
  void compute(int index, int y);

  const Network* network_ = nullptr;
  std::vector<int> wanted_;
  ReadInput read_;
  Schedule schedule_;
  ColumnsLeft columns_;
  KeptTensor* kept_ = nullptr;
  std::vector<int> ring_rows_;
  // By node: whether the gate that reads it works it out, and whether its rows are padded.
  std::vector<bool> within_gate_, padded_;
  std::vector<PaddedGrid<std::int32_t>> rings_;  // each node's newest rows, then a row of zeros
  std::array<std::vector<const std::int32_t*>, 6> lines_;
  WinogradScratch scratch_;
};

}  // namespace whet::network
