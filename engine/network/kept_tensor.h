// One node's whole tensor, kept from picture to picture so that only an area of it has to be worked out again.
#pragma once

#include <cstdint>

#include "core/padded_grid.h"
#include "network/area.h"
#include "network/graph.h"
#include "network/lookahead.h"
#include "network/row_claims.h"
#include "network/tensor.h"

namespace whet::network {

class KeptTensor {
 public:
  // Starts on a picture, with an empty area. Whatever was not kept of that node at that size must be added to it.
  void start(const Graph& graph, int node, int width, int height);
  Area& area() { return area_; }
  const Area& area() const { return area_; }
  int node() const { return node_; }

  // `row` is right within the area. That part is kept, and the rest of the `needed` pixels are filled from what was
  // kept before. Several threads may bring the same row.
  void exchange(int y, Span needed, TensorRow row);
  void fetch_ahead(int y, Span needed, Lookahead& lookahead) const;

 private:
  int node_ = 0;
  int level_ = 0;
  int pairs_ = 0;
  Area area_;
  PaddedGrid<std::int32_t> lines_;
  RowClaims stored_;
};

}  // namespace whet::network
