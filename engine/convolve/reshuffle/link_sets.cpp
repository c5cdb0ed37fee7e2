#include "convolve/reshuffle/link_sets.h"

#include <algorithm>
#include <iterator>
#include <map>
#include <tuple>
#include <utility>

namespace whet {
namespace {

// `sets` are of one sign, and the furthest from 0 comes first.
void add_layers(const std::vector<LinkSet>& sets, std::vector<LinkSet>& layers) {
  std::vector<Link> above;
  for (std::size_t i = 0; i < sets.size(); ++i) {
    LinkSet layer{.coefficient = sets[i].coefficient - (i + 1 < sets.size() ? sets[i + 1].coefficient : 0)};
    std::ranges::merge(above, sets[i].links, std::back_inserter(layer.links), [](Link a, Link b) {
      return std::tie(a.frame, a.row, a.column) < std::tie(b.frame, b.row, b.column);
    });
    above = layer.links;
    layers.push_back(std::move(layer));
  }
}

}  // namespace

std::vector<LinkSet> link_sets(const Kernel& kernel) {
  std::map<double, std::vector<Link>> links;
  for (int frame = 0; frame < kernel.frames; ++frame) {
    for (int row = 0; row < kernel.height; ++row) {
      for (int column = 0; column < kernel.width; ++column) {
        const double tap = kernel.at(column, row, frame);
        if (tap != 0) links[tap].push_back({.row = row, .column = column, .frame = frame});
      }
    }
  }
  std::vector<LinkSet> sets;
  sets.reserve(links.size());
  for (auto& [coefficient, shared] : links) sets.push_back({.coefficient = coefficient, .links = std::move(shared)});
  return sets;
}

std::vector<LinkSet> layered_link_sets(const Kernel& kernel) {
  const std::vector<LinkSet> sets = link_sets(kernel);
  const auto positive = std::ranges::upper_bound(sets, 0.0, {}, &LinkSet::coefficient);
  std::vector<LinkSet> layers;
  add_layers({sets.begin(), positive}, layers);
  add_layers({sets.rbegin(), std::make_reverse_iterator(positive)}, layers);
  return layers;
}

double Redundancy::percent() const { return taps == 0 ? 0 : 100 * (1 - static_cast<double>(distinct) / taps); }

double Redundancy::predicted_saving_percent() const {
  if (taps == 0) return 0;
  const double reshuffled = (4.0 * dimensions + 15) * taps + 2 * dimensions - 1 + 15 * distinct;
  const double conventional = (4.0 * dimensions + 31) * taps + 2 * dimensions - 16;
  return 100 * (1 - reshuffled / conventional);
}

Redundancy redundancy_of(const Kernel& kernel) {
  Redundancy redundancy{.dimensions = kernel.frames > 1 ? 3 : 2};
  for (const LinkSet& set : link_sets(kernel)) {
    ++redundancy.distinct;
    redundancy.taps += static_cast<int>(set.links.size());
  }
  return redundancy;
}

}  // namespace whet
