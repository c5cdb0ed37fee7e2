#include "network/runner.h"

#include <cmath>
#include <utility>

namespace whet::network {

static_assert(PaddedGrid<std::int32_t>::kLeastSide >= kOverrun);

Network::Network(Graph described) : graph(std::move(described)) {
  for (const Node& node : graph.nodes) {
    convolutions.push_back(node.operation == Operation::kConvolve ? PackedConvolution(node) : PackedConvolution());
  }
}

// A packed weight is two, and Winograd's serve two rows.
double Network::cost(int node) const {
  const auto weights = static_cast<double>(convolutions[node].weights.size());
  return std::ldexp(weights, (graph.nodes[node].is_3x3() ? 0 : 1) - 2 * graph.nodes[node].level);
}

double Network::total_cost(int node) const {
  const std::vector<bool> needed = graph.needed_for({node});
  double sum = 0;
  for (int index = 0; index <= node; ++index) sum += needed[index] ? cost(index) : 0;
  return sum;
}

void Runner::start(const Network& network, const std::vector<int>& wanted, int width, int height, int top,
                   ReadInput read) {
  if (network_ != &network || wanted_ != wanted) {
    kept_rows_ = Schedule::rows_to_keep(network.graph, wanted);
    rings_.assign(kept_rows_.size(), {});
    network_ = &network;
    wanted_ = wanted;
  }
  read_ = std::move(read);
  scratch_.lookahead.clear();
  for (std::size_t index = 0; index < rings_.size(); ++index) {
    const Node& node = network.graph.nodes[index];
    if (kept_rows_[index] > 0) rings_[index].resize(width >> node.level, (kept_rows_[index] + 1) * node.pairs(), 0);
  }
  schedule_.start(network.graph, wanted, height, top);
}

void Runner::advance(int y) {
  for (const int node : wanted_) schedule_.advance(node, y, [this](int index, int row) { compute(index, row); });
}

TensorRow Runner::row(int node, int y) {
  const Node& described = network_->graph.nodes[node];
  const Rows existing = schedule_.existing(node);
  if (described.mirrored) y = y < existing.first ? y + 2 : y > existing.last ? y - 2 : y;
  const int slot = y < existing.first || y > existing.last ? kept_rows_[node] : (y + 1) % kept_rows_[node];
  return {rings_[node].row(slot * described.pairs()), rings_[node].stride()};
}

// Gathers row `y` of the sources whose kernels have that side.
Lines Runner::lines_of(const Node& node, int side, int y, std::vector<const std::int32_t*>& lines) {
  lines.clear();
  for (const Source& source : node.sources) {
    if (source.side != side) continue;
    const TensorRow read = row(source.node, y);
    for (int pair = 0; pair < source.channels / 2; ++pair) lines.push_back(read.line(pair));
  }
  return lines;
}

void Runner::convolve(int index, int y, int width) {
  const Node& node = network_->graph.nodes[index];
  const PackedConvolution& layer = network_->convolutions[index];
  if (!node.is_3x3()) {
    convolve_1x1(layer, lines_of(node, 1, y, lines_[0]), width, row(index, y));
    return;
  }
  WinogradInput in;
  for (int at = 0; at < 4; ++at) in.wide[at] = lines_of(node, 3, y - 1 + at, lines_[at]);
  for (int at = 0; at < 2; ++at) in.others[at] = lines_of(node, 1, y + at, lines_[4 + at]);
  convolve_3x3(layer, in, width, scratch_, {row(index, y), row(index, y + 1)});
}

void Runner::compute(int index, int y) {
  const Node& node = network_->graph.nodes[index];
  const int width = rings_[index].width();
  const TensorRow out = row(index, y);
  const auto source = [&](int which, int at) { return row(node.sources[which].node, at); };
  switch (node.operation) {
    case Operation::kInput:
      read_(index, y, width, out);
      if (node.level == 1) return;
      break;
    case Operation::kConvolve:
      convolve(index, y, width);
      break;
    case Operation::kUnshuffle:
      unshuffle(node, source(0, 2 * y), source(0, 2 * y + 1), width, out);
      break;
    case Operation::kGate:
      gate(node, source(0, y), source(1, y), width, out);
      break;
    case Operation::kModulate:
      modulate(node, source(0, y), source(1, y / 2), source(2, y / 2), y % 2 == 1, width, out);
      break;
  }
  for (int at = y; at <= (node.is_3x3() ? y + 1 : y); ++at) {
    const TensorRow written = row(index, at);
    for (int pair = 0; pair < node.pairs(); ++pair) {
      std::int32_t* line = written.line(pair);
      line[-1] = node.mirrored ? line[1] : 0;
      line[width] = node.mirrored ? line[width - 2] : 0;
    }
  }
}

}  // namespace whet::network
