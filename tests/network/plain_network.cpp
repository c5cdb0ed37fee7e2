#include "network/plain_network.h"

#include <algorithm>
#include <cstdlib>
#include <utility>

namespace whet::test {

using network::Node;
using network::Operation;

PlainNetwork::PlainNetwork(const network::Graph& graph, int width, int height, InputValues inputs)
    : graph_(&graph), width_(width), height_(height), inputs_(std::move(inputs)) {
  for (const Node& node : graph.nodes) {
    std::vector<int> tensor;
    const int columns = width >> node.level, count = columns * (height >> node.level) * node.channels;
    for (int at = 0; at < count && node.operation != Operation::kInput; ++at) {
      const int pixel = at / node.channels;
      tensor.push_back(computed(node, pixel % columns, pixel / columns, at % node.channels));
    }
    tensors_.push_back(std::move(tensor));
  }
}

int PlainNetwork::at(int node, int x, int y, int channel) const {
  const Node& described = graph_->nodes[node];
  const bool input = described.operation == Operation::kInput;
  const int columns = width_ >> described.level, rows = height_ >> described.level;
  if (described.mirrored) {
    x = columns - 1 - std::abs(columns - 1 - std::abs(x));
    y = rows - 1 - std::abs(rows - 1 - std::abs(y));
  }
  const bool beyond = x < 0 || y < 0 || x >= columns || y >= rows;
  if (beyond && (!input || described.level > 1)) return 0;
  return input ? inputs_(node, x, y, channel) : tensors_[node][(y * columns + x) * described.channels + channel];
}

int PlainNetwork::convolved(const Node& node, int x, int y, int channel) const {
  std::int64_t sum = node.biases[channel];
  for (const network::Source& source : node.sources) {
    for (int tap = 0; tap < source.side * source.side; ++tap) {
      const int row = tap / source.side, column = tap % source.side, reach = source.side / 2;
      for (int input = 0; input < source.channels; ++input) {
        sum += source.weight(channel, row, column, input) * at(source.node, x + column - reach, y + row - reach, input);
      }
    }
  }
  return static_cast<int>(std::clamp<std::int64_t>(sum >> node.shift, node.rectified ? 0 : -32767, 32767));
}

int PlainNetwork::computed(const Node& node, int x, int y, int channel) const {
  if (node.operation == Operation::kConvolve) return convolved(node, x, y, channel);
  const network::Source& first = node.sources.front();
  if (node.operation == Operation::kUnshuffle) {
    const int phase = channel / first.channels, own = channel % first.channels;
    const int value = at(first.node, 2 * x + phase % 2, 2 * y + phase / 2, own);
    return own < node.signed_channels ? value : std::abs(value);
  }
  const int coarser = node.operation == Operation::kModulate ? 1 : 0;
  const int factor = at(node.sources[1].node, x >> coarser, y >> coarser, channel);
  const int gated = (at(first.node, x, y, channel) * factor + 16384) >> 15;
  if (coarser == 0) return gated;
  const int added = at(node.sources[2].node, x / 2, y / 2, (y % 2 * 2 + x % 2) * node.channels + channel);
  return std::clamp(gated + added, -32768, 32767);
}

}  // namespace whet::test
