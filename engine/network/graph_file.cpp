// Reads the file that training/export.py writes.
#include <algorithm>
#include <bit>
#include <charconv>
#include <cmath>

#include "core/text.h"
#include "network/graph.h"

namespace whet::network {
namespace {

static_assert(std::endian::native == std::endian::little);

constexpr std::string_view kSignature = "whetnet2 ";
constexpr int kMostChannels = 1024;
constexpr int kDeepestLevel = 3;
constexpr int kLargestShift = 14;

// FNV-1a.
std::uint32_t checksum(std::string_view bytes) {
  std::uint32_t hash = 2166136261U;
  for (const char byte : bytes) hash = (hash ^ static_cast<std::uint8_t>(byte)) * 16777619U;
  return hash;
}

class Words {
 public:
  explicit Words(std::string_view line) : words_(split(line, ' ')) {}

  bool at_end() const { return next_ == words_.size(); }
  std::string_view next() {
    require_sound(!at_end(), "a line ends early");
    return words_[next_++];
  }
  // Moves past the next word only if it is this one.
  bool take(std::string_view word) {
    const bool found = !at_end() && words_[next_] == word;
    next_ += found ? 1 : 0;
    return found;
  }
  template <typename T>
  T number(T least, T most) {
    const std::string_view word = next();
    T value = 0;
    const auto [end, error] = std::from_chars(word.data(), word.data() + word.size(), value);
    require_sound(error == std::errc() && end == word.data() + word.size() && value >= least && value <= most,
                  "a number is out of range");
    return value;
  }

 private:
  std::vector<std::string_view> words_;
  std::size_t next_ = 0;
};

class Parser {
 public:
  explicit Parser(std::string_view weights) : weights_(weights) {}

  void add_line(Words words) {
    const std::string_view kind = words.next();
    const std::string name(words.next());
    if (kind == "perceptron") {
      graph_.perceptrons[name] = perceptron(words);
    } else if (kind == "output") {
      graph_.outputs[name] = source(words).node;
    } else {
      Node node = layer(kind, words);
      require_sound(node.channels % 2 == 0 && node.channels <= kMostChannels && node.level <= kDeepestLevel,
                    "a tensor has the wrong size");
      node.name = name;
      graph_.nodes.push_back(std::move(node));
    }
    require_sound(words.at_end(), "a line goes on too long");
  }

  Graph finish() && {
    require_sound(weights_.empty(), "there are more weights than layers");
    return std::move(graph_);
  }

 private:
  template <typename T>
  std::vector<T> values(int count) {
    const std::size_t size = count * sizeof(T);
    require_sound(size <= weights_.size(), "the file ends early");
    std::vector<T> read(count);
    weights_.copy(reinterpret_cast<char*>(read.data()), size);
    weights_.remove_prefix(size);
    return read;
  }

  Perceptron perceptron(Words& words) {
    Perceptron layers;
    for (int inputs = words.number(1, kMostChannels); layers.empty() || !words.at_end();) {
      Dense layer{.inputs = inputs, .outputs = words.number(1, kMostChannels)};
      layer.rectified = !words.at_end();
      layer.weights = values<float>(layer.inputs * layer.outputs);
      layer.biases = values<float>(layer.outputs);
      const auto finite = [](float value) { return std::isfinite(value); };
      require_sound(std::ranges::all_of(layer.weights, finite) && std::ranges::all_of(layer.biases, finite),
                    "a weight is not a number");
      inputs = layer.outputs;
      layers.push_back(std::move(layer));
    }
    return layers;
  }

  Source source(Words& words) {
    const auto found = std::ranges::find(graph_.nodes, words.next(), &Node::name);
    require_sound(found != graph_.nodes.end(), "a layer's source is unknown");
    return {.node = static_cast<int>(found - graph_.nodes.begin()), .channels = found->channels};
  }

  int level_of(const Source& source) const { return graph_.nodes[source.node].level; }

  // Adds a source that must have the node's size, or lie at the next level with a multiple of its channels.
  void add_fitting(Words& words, int coarser, int multiple, Node& node) {
    const Source& added = node.sources.emplace_back(source(words));
    require_sound(level_of(added) == node.level + coarser && added.channels == multiple * node.channels,
                  "a layer does not fit its sources");
  }

  Node layer(std::string_view kind, Words& words) {
    if (kind == "input") return {.level = words.number(1, kDeepestLevel), .channels = words.number(2, kMostChannels)};
    if (kind == "convolve") return convolution(words);
    const Source first = source(words);
    Node node{.level = level_of(first), .channels = first.channels, .sources = {first}};
    if (kind == "unshuffle") {
      node.operation = Operation::kUnshuffle;
      node.signed_channels = words.number(0, first.channels);
      require_sound(node.signed_channels % 2 == 0, "an unshuffle splits a pair of channels");
      ++node.level;
      node.channels *= 4;
    } else if (kind == "modulate") {
      node.operation = Operation::kModulate;
      add_fitting(words, 1, 1, node);
      add_fitting(words, 1, 4, node);
    } else {
      require_sound(kind == "gate", "a kind of layer is unknown");
      node.operation = Operation::kGate;
      add_fitting(words, 0, 1, node);
    }
    return node;
  }

  Node convolution(Words& words) {
    Node node{.operation = Operation::kConvolve, .channels = words.number(2, kMostChannels)};
    node.shift = words.number(0, kLargestShift);
    node.rectified = words.take("relu");
    node.biases = values<std::int32_t>(node.channels);
    while (node.sources.empty() || !words.at_end()) {
      const bool mirrored = words.take("mirrored"), wide = words.take("3x3");
      Source added = source(words);
      if (node.sources.empty()) node.level = level_of(added);
      require_sound(level_of(added) == node.level, "a layer's sources differ in size");
      require_sound(!wide || node.sources.empty() || node.sources.back().side == 3,
                    "a layer's sources are out of order");
      added.side = wide ? 3 : 1;
      added.weights = values<std::int16_t>(node.channels * added.side * added.side * added.channels);
      if (mirrored) graph_.nodes[added.node].mirrored = true;
      node.sources.push_back(std::move(added));
    }
    return node;
  }

  std::string_view weights_;
  Graph graph_;
};

}  // namespace

Graph parse_graph(std::string_view file) {
  require_sound(file.starts_with(kSignature), "the signature is wrong");
  const std::size_t first = file.find('\n'), blank = file.find("\n\n");
  require_sound(first < blank && blank != std::string_view::npos, "the file ends early");
  Words stated(file.substr(kSignature.size(), first - kSignature.size()));
  require_sound(stated.number(0U, ~0U) == checksum(file.substr(first + 1)), "the checksum is wrong");

  Parser parser(file.substr(blank + 2));
  for (const std::string_view line : split(file.substr(first + 1, blank - first - 1), '\n'))
    parser.add_line(Words(line));
  return std::move(parser).finish();
}

}  // namespace whet::network
