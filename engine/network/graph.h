// A trained network as its file describes it, for any back end to pack in its own way.
// docs/contributors/network.md has the format.
#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace whet::network {

enum class Operation : std::uint8_t {
  kInput,
  kConvolve,   // its sources, which are at its own level
  kUnshuffle,  // one source's 2×2 squares into four times the channels
  kModulate,   // a source, times factors from the next level, plus another tensor from there, pixel-shuffled
  kGate,       // a source times factors at its own level
};

struct Source {
  int node = 0;
  int side = 1;  // of a convolution's kernel: 1 or 3
  int channels = 0;
  std::vector<std::int16_t> weights;

  int weight(int output, int row, int column, int channel) const {
    return weights[((output * side + row) * side + column) * channels + channel];
  }
};

struct Node {
  int pairs() const { return channels / 2; }
  // A convolution's 3×3 sources come first.
  bool is_3x3() const { return !sources.empty() && sources.front().side == 3; }

  std::string name;
  Operation operation = Operation::kInput;
  int level = 1;  // its sides are the picture's, halved this often
  int channels = 0;
  std::vector<Source> sources;

  // Beyond its edges a tensor is zero, unless it is mirrored, or is an input at the first level, which goes on by one.
  bool mirrored = false;
  int signed_channels = 0;  // for an unshuffle, which takes the magnitudes of the source's later channels

  // A convolution's result is (bias + products) >> shift.
  bool rectified = false;
  int shift = 0;
  std::vector<std::int32_t> biases;
};

// A fully connected layer, in floating point.
struct Dense {
  int inputs = 0;
  int outputs = 0;
  bool rectified = false;
  std::vector<float> weights;  // by output, then input
  std::vector<float> biases;
};
using Perceptron = std::vector<Dense>;

using Reaches = std::vector<std::optional<int>>;

struct Graph {
  // These throw Error if there is none of that name and size.
  int node(std::string_view name) const;
  int output(std::string_view name, int level, int channels) const;
  const Perceptron& perceptron(std::string_view name, int inputs) const;
  // For each node, whether any of `wanted` depends on it.
  std::vector<bool> needed_for(const std::vector<int>& wanted) const;
  // For each node, how many pixels beyond an area it is needed to give `wanted` there; none if it is not needed. A node
  // that is `known` needs no others.
  Reaches reaches_for(const std::vector<int>& wanted, std::optional<int> known = {}) const;

  std::vector<Node> nodes;  // each after its sources
  std::map<std::string, int, std::less<>> outputs;
  std::map<std::string, Perceptron, std::less<>> perceptrons;
};

// Throws Error unless it holds.
void require_sound(bool holds, std::string_view otherwise);
// Throws Error if the file is damaged or its parts do not fit together.
Graph parse_graph(std::string_view file);

}  // namespace whet::network
