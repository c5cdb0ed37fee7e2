#include "network/schedule.h"

#include <limits>

namespace whet::network {

void Schedule::start(const Graph& graph, const std::vector<int>& wanted, int height, int top) {
  constexpr int kUnused = std::numeric_limits<int>::max();
  graph_ = &graph;
  height_ = height;
  next_.assign(graph.nodes.size(), kUnused);
  for (const int index : wanted) next_[index] = top;
  for (std::size_t index = next_.size(); index-- > 0;) {
    const Node& node = graph.nodes[index];
    if (next_[index] == kUnused) continue;
    if (node.is_3x3()) next_[index] &= ~1;
    for (const Source& source : node.sources) {
      const int first = std::max(rows_read(node, source, next_[index]).first, existing(source.node).first);
      next_[source.node] = std::min(next_[source.node], first);
    }
  }
}

// Rehearses from every kind of start, to see how far each node runs ahead of its readers.
std::vector<int> Schedule::rows_to_keep(const Graph& graph, const std::vector<int>& wanted) {
  constexpr int kHeight = 1024, kStarts = 64, kRehearsed = 32;
  std::vector<int> rows;
  for (const bool needed : graph.needed_for(wanted)) rows.push_back(needed ? 2 : 0);
  Schedule schedule;
  const auto keep = [&](int index, int oldest) { rows[index] = std::max(rows[index], schedule.next_[index] - oldest); };
  const auto read_sources = [&](int index, int y) {
    const Node& node = graph.nodes[index];
    for (const Source& source : node.sources) keep(source.node, schedule.rows_read(node, source, y).first);
  };
  for (int top = 0; top < kStarts; ++top) {
    schedule.start(graph, wanted, kHeight, top);
    for (int y = top; y < top + kRehearsed; ++y) {
      for (const int index : wanted) schedule.advance(index, y, read_sources);
      for (const int index : wanted) keep(index, y);
    }
  }
  return rows;
}

}  // namespace whet::network
