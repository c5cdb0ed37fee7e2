#include "network/sparing.h"

#include <utility>

namespace whet::network {

void ColumnsLeft::start(const Graph& graph, const std::vector<int>& wanted, int width, Sparing sparing) {
  graph_ = &graph;
  width_ = width;
  sparing_ = sparing;
  const std::optional<int> kept = sparing.kept != nullptr ? std::optional(sparing.kept->node()) : std::nullopt;
  for_wanted_ = graph.reaches_for(wanted, kept);
  for_kept_ = kept ? graph.reaches_for({*kept}) : Reaches(graph.nodes.size());
  found_.resize(graph.nodes.size());
  for (Found& found : found_) found.from.reset();
}

const ColumnsLeft::Columns& ColumnsLeft::of(int node, int top, int bottom) {
  const std::optional<int> for_wanted = for_wanted_[node], for_kept = for_kept_[node];
  const std::array from{Area::rows_near(top, bottom, for_wanted.value_or(0)),
                        Area::rows_near(top, bottom, for_kept.value_or(0))};
  Found& found = found_[node];
  if (std::exchange(found.from, from) == from) return found.columns;

  std::vector<Span>& spans = found.columns.computed;
  spans.clear();
  if (for_wanted && sparing_.wanted == nullptr) spans.push_back({0, width_});
  if (for_wanted && sparing_.wanted != nullptr) sparing_.wanted->append_near(from[0], *for_wanted, spans);
  if (sparing_.kept != nullptr && node == sparing_.kept->node()) {
    join(spans, width_);
    found.columns.taken = spans.empty() ? Span() : spans.front();
    spans.clear();
  }
  if (sparing_.kept != nullptr && for_kept) sparing_.kept->area().append_near(from[1], *for_kept, spans);
  // A layer overruns its columns, so a short gap saves nothing. What it writes there, the next span puts right.
  constexpr int kLeastGap = 16;  // of the node's own columns
  join(spans, kLeastGap << graph_->nodes[node].level);
  return found.columns;
}

}  // namespace whet::network
