#include "network/graph.h"

#include <fmt/core.h>

#include <algorithm>

#include "core/aligned.h"
#include "core/error.h"

namespace whet::network {

void require_sound(bool holds, std::string_view otherwise) {
  if (!holds) throw Error("a network's weights are damaged: {}; install Whet again", otherwise);
}

int Graph::node(std::string_view name) const {
  const auto found = std::ranges::find(nodes, name, &Node::name);
  require_sound(found != nodes.end(), fmt::format("the layer {} is missing", name));
  return static_cast<int>(found - nodes.begin());
}

int Graph::output(std::string_view name, int level, int channels) const {
  const auto found = outputs.find(name);
  require_sound(
      found != outputs.end() && nodes[found->second].level == level && nodes[found->second].channels == channels,
      fmt::format("the output {} is missing or has the wrong size", name));
  return found->second;
}

const Perceptron& Graph::perceptron(std::string_view name, int inputs) const {
  const auto found = perceptrons.find(name);
  require_sound(found != perceptrons.end() && found->second.front().inputs == inputs,
                fmt::format("the perceptron {} is missing or has the wrong size", name));
  return found->second;
}

std::vector<bool> Graph::needed_for(const std::vector<int>& wanted) const {
  std::vector<bool> needed;
  for (const std::optional<int>& reach : reaches_for(wanted)) needed.push_back(reach.has_value());
  return needed;
}

Reaches Graph::reaches_for(const std::vector<int>& wanted, std::optional<int> known) const {
  Reaches reaches(nodes.size());
  for (const int node : wanted) reaches[node] = 0;
  for (int index = static_cast<int>(nodes.size()); index-- > 0;) {
    std::optional<int>& reach = reaches[index];
    if (!reach) continue;
    const int cell = 1 << nodes[index].level;
    reach = round_up(*reach, cell);
    if (index == known) continue;
    for (const Source& source : nodes[index].sources) {
      reaches[source.node] = std::max(reaches[source.node].value_or(0), *reach + source.side / 2 * cell);
    }
  }
  return reaches;
}

}  // namespace whet::network
