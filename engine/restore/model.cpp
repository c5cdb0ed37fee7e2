#include "restore/model.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <utility>

#include "core/error.h"
#include "core/resources.h"
#include "restore/survey.h"

namespace whet::restore {
namespace {

static_assert(std::endian::native == std::endian::little);

constexpr std::string_view kSignature = "whetnet1";
constexpr int kMostChannels = 1024;
constexpr int kDeepestLevel = 3;

void require(bool holds, std::string_view otherwise) {
  if (!holds) throw Error("the weights of restore are damaged: {}; install Whet again", otherwise);
}

// FNV-1a.
std::uint32_t checksum(std::string_view bytes) {
  std::uint32_t hash = 2166136261U;
  for (const char byte : bytes) hash = (hash ^ static_cast<std::uint8_t>(byte)) * 16777619U;
  return hash;
}

class Reader {
 public:
  explicit Reader(std::string_view bytes) : rest_(bytes) {}

  template <typename T>
  std::vector<T> values(int count) {
    const std::size_t size = count * sizeof(T);
    require(size <= rest_.size(), "the file ends early");
    std::vector<T> read(count);
    rest_.copy(reinterpret_cast<char*>(read.data()), size);
    rest_.remove_prefix(size);
    return read;
  }

  int number(int least, int most) {
    const std::int32_t read = values<std::int32_t>(1).front();
    require(read >= least && read <= most, "a size is out of range");
    return read;
  }

  bool at_end() const { return rest_.empty(); }

 private:
  std::string_view rest_;
};

Perceptron read_perceptron(Reader& reader, int inputs) {
  Perceptron layers;
  for (Dense& layer : layers) {
    layer.inputs = inputs;
    layer.outputs = inputs = reader.number(1, kMostChannels);
    layer.weights = reader.values<float>(layer.inputs * layer.outputs);
    layer.biases = reader.values<float>(layer.outputs);
    const auto finite = [](float value) { return std::isfinite(value); };
    require(std::ranges::all_of(layer.weights, finite) && std::ranges::all_of(layer.biases, finite),
            "a weight is not a number");
  }
  return layers;
}

SteeringModel read_steering(Reader& reader) {
  SteeringModel model;
  model.opinion = read_perceptron(reader, kTileFeatures);
  const int pooled = kVotes * (model.opinion[1].outputs - kVotes);
  require(pooled > 0, "the tiles have no opinions");
  model.steer = read_perceptron(reader, pooled);
  model.estimate = read_perceptron(reader, pooled);
  model.steer_by_hand = read_perceptron(reader, 3);
  require(model.steer[1].outputs == kSteeringChannels && model.steer_by_hand[1].outputs == kSteeringChannels &&
              model.estimate[1].outputs == 2,
          "the steering has the wrong size");
  return model;
}

// Appends a kernel's weights for one group of outputs. Its rows are first summed, with these factors.
void append_weights(const Kernel& kernel, int first, std::array<int, 3> factors, Node& node) {
  for (int pair = 0; pair < kernel.pairs; ++pair) {
    for (int column = 0; column < kernel.side; ++column) {
      for (int output = first; output < first + node.group; ++output) {
        std::array<int, 2> sums{};
        for (int half = 0; half < 2; ++half) {
          for (int row = 0; row < kernel.side; ++row)
            sums[half] += factors[row] * kernel.at(output, row, column, 2 * pair + half);
          require(std::in_range<std::int16_t>(sums[half]), "a weight is too large");
        }
        node.weights.push_back((sums[0] & 0xFFFF) | sums[1] << 16);
      }
    }
  }
}

void read_convolution(Reader& reader, const std::vector<Node>& earlier, Node& node) {
  node.rectified = reader.number(0, 1) == 1;
  node.shift = reader.number(0, 14);
  const int outputs = 2 * node.pairs;
  // Winograd needs more registers, so it is quicker in fours.
  node.group = outputs % 6 == 0 && (!node.wide() || outputs % 4 != 0) ? 6 : 4;
  require(outputs % node.group == 0, "a layer's width is not a multiple of 4 or 6");
  require(std::ranges::is_partitioned(node.sources, &Source::wide), "a layer's sources are out of order");
  node.biases = reader.values<std::int32_t>(outputs);
  for (const Source& source : node.sources) {
    require(earlier[source.node].level == node.level, "a layer's sources differ in size");
    const int side = source.wide ? 3 : 1, pairs = earlier[source.node].pairs;
    node.kernels.push_back({side, pairs, reader.values<std::int16_t>(outputs * side * side * 2 * pairs)});
  }

  // Winograd's four products. All are doubled, to spare the halves in the first two.
  constexpr std::array<std::array<int, 3>, 4> kProducts{{{1, 1, 1}, {1, -1, 1}, {2, 0, 0}, {0, 0, 2}}};
  for (int first = 0; first < outputs; first += node.group) {
    for (int product = 0; product < (node.wide() ? 4 : 1); ++product) {
      for (const Kernel& kernel : node.kernels) {
        if (kernel.side == 3) append_weights(kernel, first, kProducts.at(product), node);
        if (kernel.side == 1 && (!node.wide() || product >= 2))
          append_weights(kernel, first, {node.wide() ? 2 : 1}, node);
      }
    }
  }
  if (!node.wide()) return;
  ++node.shift;
  for (std::int32_t& bias : node.biases) bias <<= 1;
}

Node read_node(Reader& reader, const std::vector<Node>& earlier) {
  Node node;
  node.operation = static_cast<Operation>(reader.number(1, static_cast<int>(Operation::kGate)));
  node.level = reader.number(1, kDeepestLevel);
  node.pairs = reader.number(1, kMostChannels / 2);
  node.sources.resize(reader.number(1, 4));
  for (Source& source : node.sources) {
    source.node = reader.number(0, static_cast<int>(earlier.size()) - 1);
    source.wide = reader.number(0, node.operation == Operation::kConvolve ? 1 : 0) == 1;
  }
  const auto fits = [&](std::size_t index, int level, int pairs) {
    const Node& source = earlier[node.sources[index].node];
    return source.level == level && source.pairs == pairs;
  };
  if (node.operation == Operation::kConvolve) {
    read_convolution(reader, earlier, node);
  } else if (node.operation == Operation::kMix) {
    require(node.sources.size() == 3 && fits(0, node.level, node.pairs) && fits(1, node.level + 1, node.pairs) &&
                fits(2, node.level + 1, 4 * node.pairs),
            "a mix does not fit its sources");
  } else if (node.operation == Operation::kGate) {
    require(node.sources.size() == 2 && fits(0, node.level, node.pairs) && fits(1, node.level, node.pairs),
            "a gate does not fit its source");
  } else {
    node.signed_pairs = reader.number(0, node.pairs / 4);
    require(node.sources.size() == 1 && node.pairs % 4 == 0 && fits(0, node.level - 1, node.pairs / 4),
            "a fold does not fit its source");
  }
  return node;
}

}  // namespace

double Node::cost() const { return std::ldexp(static_cast<double>(weights.size()), (wide() ? 0 : 1) - 2 * level); }

Model parse_model(std::string_view file) {
  constexpr std::size_t kHeader = kSignature.size() + sizeof(std::uint32_t);
  require(file.starts_with(kSignature), "the signature is wrong");
  Reader reader(file.substr(kSignature.size()));
  const std::uint32_t stated = reader.values<std::uint32_t>(1).front();
  require(stated == checksum(file.substr(kHeader)), "the checksum is wrong");

  Model model{.steering = read_steering(reader),
              .nodes = {{.level = 1, .pairs = 2},
                        {.level = 1, .pairs = 1},
                        {.level = 1, .pairs = 3},
                        {.level = 2, .pairs = 1},
                        {.level = 3, .pairs = kSteeringChannels / 2}}};
  while (!reader.at_end()) model.nodes.push_back(read_node(reader, model.nodes));
  const Node& last = model.nodes.back();
  require(last.operation != Operation::kInput && last.level == 1 && last.pairs == 3, "the last layer gives no picture");
  // Training does not score the outermost pixels, so zeros beside the last layer would draw a line there.
  for (const Source& source : last.sources) model.nodes[source.node].mirrored = source.wide;
  for (const Node& node : model.nodes) model.cost += node.cost();
  return model;
}

const Model& trained_model(Effort effort) {
  if (effort == Effort::kFast) {
    static const Model fast = [] {
      Model model = parse_model(resource("resources/models/restore-fast.bin"));
      model.survey_tiles = 96;
      return model;
    }();
    return fast;
  }
  static const Model best = parse_model(resource("resources/models/restore-best.bin"));
  return best;
}

}  // namespace whet::restore
