// The order in which a network's rows are computed: each just before it is needed.
#pragma once

#include <algorithm>
#include <vector>

#include "network/graph.h"

namespace whet::network {

struct Rows {
  int first = 0;
  int last = 0;
};

class Schedule {
 public:
  // Starts each node where row `top` of the wanted ones needs it to. `height` is the picture's.
  void start(const Graph& graph, const std::vector<int>& wanted, int height, int top);

  // The rows that a node has. Those of the first level's inputs go on by one beyond the picture.
  Rows existing(int index) const {
    const Node& node = graph_->nodes[index];
    const int beyond = node.operation == Operation::kInput && node.level == 1 ? 1 : 0;
    return {-beyond, (height_ >> node.level) - 1 + beyond};
  }

  // Calls compute(node, row) until the node has row `y`. A 3×3 convolution computes two rows at a time.
  template <typename Compute>
  void advance(int index, int y, const Compute& compute) {  // NOLINT(misc-no-recursion): the graph has no cycles
    const Node& node = graph_->nodes[index];
    for (int& next = next_[index]; next <= std::min(y, existing(index).last); next += node.is_3x3() ? 2 : 1) {
      for (const Source& source : node.sources) advance(source.node, rows_read(node, source, next).last, compute);
      compute(index, next);
    }
  }

  // For each node, how many rows must be kept; none if it is not needed.
  static std::vector<int> rows_to_keep(const Graph& graph, const std::vector<int>& wanted);

 private:
  // The rows of a source that `node` reads when it starts on row `y`.
  Rows rows_read(const Node& node, const Source& source, int y) const {
    const int level = graph_->nodes[source.node].level;
    if (level < node.level) return {2 * y, 2 * y + 1};
    if (level > node.level) return {y / 2, y / 2};
    return source.side == 3 ? Rows{y - 1, y + 2} : Rows{y, node.is_3x3() ? y + 1 : y};
  }

  const Graph* graph_ = nullptr;
  int height_ = 0;
  std::vector<int> next_;  // each node's row to compute
};

}  // namespace whet::network
