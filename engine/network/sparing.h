// The work that a runner may leave out, and the columns that this leaves for each row of each node.
#pragma once

#include <array>
#include <optional>
#include <vector>

#include "network/kept_tensor.h"

namespace whet::network {

struct Sparing {
  const Area* wanted = nullptr;  // where the wanted nodes must be right; if null, everywhere
  KeptTensor* kept = nullptr;    // what only leads to its node is worked out for its area alone
};

class ColumnsLeft {
 public:
  // In pixels.
  struct Columns {
    std::vector<Span> computed;  // from left to right
    Span taken;                  // of the kept node: what its readers need
  };

  void start(const Graph& graph, const std::vector<int>& wanted, int width, Sparing sparing);
  // For the picture's rows from `top` to before `bottom`.
  const Columns& of(int node, int top, int bottom);

 private:
  struct Found {
    std::optional<std::array<Area::BlockRows, 2>> from;  // the rows of both areas
    Columns columns;
  };

  const Graph* graph_ = nullptr;
  int width_ = 0;
  Sparing sparing_;
  Reaches for_wanted_, for_kept_;
  std::vector<Found> found_;  // by node; it holds for several rows
};

}  // namespace whet::network
