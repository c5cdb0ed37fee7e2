// What each kind of layer means, a value at a time.
#pragma once

#include <functional>
#include <vector>

#include "network/graph.h"

namespace whet::test {

// By node, column, row and channel. It is also asked just beyond the edges of the first level.
using InputValues = std::function<int(int node, int x, int y, int channel)>;

class PlainNetwork {
 public:
  // The size is the picture's.
  PlainNetwork(const network::Graph& graph, int width, int height, InputValues inputs);

  int at(int node, int x, int y, int channel) const;

 private:
  int convolved(const network::Node& node, int x, int y, int channel) const;
  int computed(const network::Node& node, int x, int y, int channel) const;

  const network::Graph* graph_;
  int width_, height_;
  InputValues inputs_;
  std::vector<std::vector<int>> tensors_;
};

}  // namespace whet::test
