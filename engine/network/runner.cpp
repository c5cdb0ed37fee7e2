#include "network/runner.h"

#include <cmath>
#include <utility>

namespace whet::network {

static_assert(PaddedGrid<std::int32_t>::kLeastSide >= kOverrun);

namespace {

// For each node, whether it is a 1×1 convolution that nothing reads but a gate, for its factors.
std::vector<bool> factors_of_one_gate(const Graph& graph, const std::vector<int>& wanted) {
  std::vector<int> readers(graph.nodes.size());
  for (const int node : wanted) ++readers[node];
  for (const Node& node : graph.nodes) {
    for (const Source& source : node.sources) ++readers[source.node];
  }
  std::vector<bool> found(graph.nodes.size());
  for (const Node& node : graph.nodes) {
    if (node.operation != Operation::kGate) continue;
    const int index = node.sources[1].node;
    const Node& factors = graph.nodes[index];
    found[index] = readers[index] == 1 && factors.operation == Operation::kConvolve && !factors.is_3x3();
  }
  return found;
}

// For each node, whether a kernel reads past the ends of its rows. An input at the first level goes on by itself.
std::vector<bool> in_need_of_padding(const Graph& graph) {
  std::vector<bool> found(graph.nodes.size());
  for (const Node& node : graph.nodes) {
    for (const Source& source : node.sources) {
      const Node& read = graph.nodes[source.node];
      if (source.side == 3) found[source.node] = read.operation != Operation::kInput || read.level > 1;
    }
  }
  return found;
}

}  // namespace

Network::Network(Graph described) : graph(std::move(described)) {
  for (const Node& node : graph.nodes) {
    convolutions.push_back(node.operation == Operation::kConvolve ? PackedConvolution(node) : PackedConvolution());
  }
}

// A packed weight is two, and Winograd's serve several pixels.
double Network::cost(int node) const {
  const auto weights = static_cast<double>(convolutions[node].weights.size());
  return std::ldexp(weights, 1 - static_cast<int>(convolutions[node].method) - 2 * graph.nodes[node].level);
}

double Network::total_cost(int node) const {
  const std::vector<bool> needed = graph.needed_for({node});
  double sum = 0;
  for (int index = 0; index <= node; ++index) sum += needed[index] ? cost(index) : 0;
  return sum;
}

double Network::cost_spared(int node, int kept) const {
  const std::vector<bool> needed = graph.needed_for({kept});
  const Reaches otherwise = graph.reaches_for({node}, kept);
  double sum = 0;
  for (int index = 0; index <= kept; ++index) sum += needed[index] && !otherwise[index] ? cost(index) : 0;
  return sum;
}

void Runner::start(const Network& network, const std::vector<int>& wanted, int width, int height, int top,
                   ReadInput read, Sparing sparing) {
  if (network_ != &network || wanted_ != wanted) {
    ring_rows_ = Schedule::rows_to_keep(network.graph, wanted);
    within_gate_ = factors_of_one_gate(network.graph, wanted);
    padded_ = in_need_of_padding(network.graph);
    rings_.assign(ring_rows_.size(), {});
    network_ = &network;
    wanted_ = wanted;
  }
  read_ = std::move(read);
  kept_ = sparing.kept;
  columns_.start(network.graph, wanted, width, sparing);
  scratch_.lookahead.clear();
  for (std::size_t index = 0; index < rings_.size(); ++index) {
    const Node& node = network.graph.nodes[index];
    if (ring_rows_[index] == 0 || within_gate_[index]) continue;
    rings_[index].resize(width >> node.level, (ring_rows_[index] + 1) * node.pairs(), 0);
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
  const int slot = y < existing.first || y > existing.last ? ring_rows_[node] : (y + 1) % ring_rows_[node];
  return {rings_[node].row(slot * described.pairs()), rings_[node].stride()};
}

// Gathers row `y` of the sources whose kernels have that side, from column `x` on.
Lines Runner::lines_of(const Node& node, int side, int x, int y, std::vector<const std::int32_t*>& lines) {
  lines.clear();
  for (const Source& source : node.sources) {
    if (source.side != side) continue;
    const TensorRow read = row(source.node, y).from(x);
    for (int pair = 0; pair < source.channels / 2; ++pair) lines.push_back(read.line(pair));
  }
  return lines;
}

void Runner::convolve(int index, int y, Span columns) {
  const Node& node = network_->graph.nodes[index];
  const PackedConvolution& layer = network_->convolutions[index];
  const int x = columns.left;
  if (!node.is_3x3()) {
    convolve_1x1(layer, lines_of(node, 1, x, y, lines_[0]), columns.width(), row(index, y).from(x));
    return;
  }
  WinogradInput in;
  for (int at = 0; at < 4; ++at) in.wide[at] = lines_of(node, 3, x, y - 1 + at, lines_[at]);
  for (int at = 0; at < 2; ++at) in.others[at] = lines_of(node, 1, x, y + at, lines_[4 + at]);
  convolve_3x3(layer, in, columns.width(), scratch_, {row(index, y).from(x), row(index, y + 1).from(x)});
}

void Runner::compute_columns(int index, int y, Span columns) {
  const std::vector<Node>& nodes = network_->graph.nodes;
  const Node& node = nodes[index];
  const int width = columns.width();
  const TensorRow out = row(index, y).from(columns.left);
  const auto source = [&](int which, int at) {
    const int from = node.sources[which].node;
    return row(from, at).from(columns.left << node.level >> nodes[from].level);
  };
  switch (node.operation) {
    case Operation::kInput:
      read_(index, y, columns, row(index, y));
      break;
    case Operation::kConvolve:
      convolve(index, y, columns);
      break;
    case Operation::kUnshuffle:
      unshuffle(node, source(0, 2 * y), source(0, 2 * y + 1), width, out);
      break;
    case Operation::kGate:
      if (const int factors = node.sources[1].node; within_gate_[factors]) {
        gate_by_convolution(network_->convolutions[factors], lines_of(nodes[factors], 1, columns.left, y, lines_[0]),
                            source(0, y), width, out);
      } else {
        gate(node, source(0, y), source(1, y), width, out);
      }
      break;
    case Operation::kModulate:
      modulate(node, source(0, y), source(1, y / 2), source(2, y / 2), y % 2 == 1, width, out);
      break;
  }
}

void Runner::extend(int index, int y) {
  const Node& node = network_->graph.nodes[index];
  const int width = rings_[index].width();
  const TensorRow written = row(index, y);
  for (int pair = 0; pair < node.pairs(); ++pair) {
    std::int32_t* line = written.line(pair);
    line[-1] = node.mirrored ? line[1] : 0;
    line[width] = node.mirrored ? line[width - 2] : 0;
  }
}

void Runner::compute(int index, int y) {
  if (within_gate_[index]) return;
  const Node& node = network_->graph.nodes[index];
  const int rows = node.is_3x3() ? 2 : 1, level = node.level;
  const auto& [computed, taken] = columns_.of(index, y << level, (y + rows) << level);
  for (const Span& span : computed) compute_columns(index, y, {span.left >> level, span.right >> level});
  const bool is_kept = kept_ != nullptr && index == kept_->node();
  for (int at = y; at < y + rows; ++at) {
    if (is_kept) {
      kept_->exchange(at, taken, row(index, at));
      kept_->fetch_ahead(at + rows, taken, scratch_.lookahead);
    }
    if (padded_[index] && (is_kept || !computed.empty())) extend(index, at);
  }
}

}  // namespace whet::network
