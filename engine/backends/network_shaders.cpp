#include "backends/network_shaders.h"

#include <algorithm>
#include <cmath>
#include <set>
#include <string>

#include "core/error.h"

namespace whet {
namespace {

using network::Graph;
using network::Node;
using network::Operation;
using network::Source;

void require(bool holds, std::string_view otherwise) {
  if (!holds) throw Error("a network cannot be written as shaders: {}", otherwise);
}

// A node gets a texture if it is read at other pixels, or by more than one pass.
std::vector<bool> nodes_with_textures(const Graph& graph, const std::vector<int>& wanted) {
  const std::vector<bool> needed = graph.needed_for(wanted);
  std::vector<bool> stored(needed.size());
  std::vector<std::set<int>> passes(needed.size());  // that read each node
  for (const int index : wanted) stored[index] = true;
  for (int index = static_cast<int>(needed.size()) - 1; index >= 0; --index) {
    const Node& node = graph.nodes[index];
    const bool computed = node.operation != Operation::kInput && node.operation != Operation::kUnshuffle;
    stored[index] = needed[index] && computed && (stored[index] || passes[index].size() > 1);
    if (!needed[index]) continue;
    if (stored[index]) passes[index] = {index};
    for (const Source& source : node.sources) {
      passes[source.node].insert(passes[index].begin(), passes[index].end());
      if (source.side == 3 || node.operation == Operation::kUnshuffle) stored[source.node] = true;
      // A modulation computes its coarser sources for itself, so their own sources are read from another level.
      if (graph.nodes[source.node].level > node.level) {
        for (const Source& further : graph.nodes[source.node].sources) stored[further.node] = true;
      }
    }
  }
  return stored;
}

// Some of a node's groups of channels.
struct Groups {
  int first = 0;
  int count = 0;
  int phase_stride = 0;  // if not 0, each of the four phases of a modulation's pixels has its own, so many further on

  int in_all() const { return phase_stride > 0 ? 4 * count : count; }
  int at(int place) const { return first + place % count + place / count * phase_stride; }
};

// Writes one pass. Group G of node N becomes the variable nN_G.
class PassWriter {
 public:
  PassWriter(const Graph& graph, const std::vector<bool>& stored) : nodes_(graph.nodes), stored_(stored) {}

  NetworkPass write(int index, Groups groups) && {
    compute(index, groups);
    for (int i = 0; i < groups.count; ++i) line("result[{}] = ivec4(n{}_{});", i, index, groups.first + i);
    // Weights in a uniform block, rather than in the text, leave loops short, so that drivers compile them quickly.
    constants_.resize(std::max<std::size_t>(constants_.size(), kMatrix));
    std::string shader = fmt::format(
        "#version 130\n"
        "#extension GL_ARB_uniform_buffer_object : require\n"
        "#include \"include/network.glsl\"\n"
        "layout(std140) uniform Weights {{ mat4 weights[{}]; }};\n"
        "out ivec4 result[{}];\n"
        "{}"
        "void main() {{\n"
        "ivec2 at = ivec2(gl_FragCoord.xy);\n"
        "int phase = 2 * (at.y & 1) + (at.x & 1);\n"
        "{}}}\n",
        constants_.size() / kMatrix, groups.count, readers_, body_);
    return {.node = index,
            .reads = std::move(reads_),
            .draw = {.shader = std::move(shader),
                     .constants = std::move(constants_),
                     .first_layer = groups.first,
                     .layers = groups.count}};
  }

 private:
  static constexpr int kMatrix = 16;

  template <typename... Args>
  void line(fmt::format_string<Args...> format, Args&&... args) {
    body_ += fmt::format(format, std::forward<Args>(args)...) + '\n';
  }

  int matrices() const { return static_cast<int>(constants_.size()) / kMatrix; }

  bool is_input(int index) const { return nodes_[index].operation == Operation::kInput; }

  // Whether nodeN() can read it at any pixel.
  bool is_readable(int index) const {
    return stored_[index] || is_input(index) || nodes_[index].operation == Operation::kUnshuffle;
  }

  // NOLINTBEGIN(misc-no-recursion): a node's sources come before it, and the graph is a few layers deep
  void declare_reader(int index) {
    if (is_input(index) || !declared_.insert(index).second) return;
    const Node& node = nodes_[index];
    if (stored_[index]) {
      reads_.push_back(index);
      readers_ += fmt::format(
          "uniform isampler2DArray tensor{0};\n"
          "vec4 node{0}(ivec2 at, int group) {{ return {1}(tensor{0}, at, group); }}\n",
          index, node.mirrored ? "mirrored" : "zero_padded");
      return;
    }
    const int source = node.sources.front().node;
    require(nodes_[source].channels % 4 == 0 && node.signed_channels % 4 == 0,
            "an unshuffle splits a group of channels");
    declare_reader(source);
    readers_ += fmt::format(
        "vec4 node{0}(ivec2 at, int group) {{\n"
        "int phase = group / {2}, own = group % {2};\n"
        "vec4 value = node{1}(2 * at + ivec2(phase & 1, phase >> 1), own);\n"
        "return own < {3} ? value : abs(value);\n"
        "}}\n",
        index, source, channel_groups(nodes_[source]), node.signed_channels / 4);
  }

  // Gives a node of this pass's level its variables.
  void define(int index) {
    if (!defined_.insert(index).second) return;
    const int count = channel_groups(nodes_[index]);
    if (!is_readable(index)) {
      compute(index, {.count = count});
      return;
    }
    declare_reader(index);
    for (int group = 0; group < count; ++group) line("vec4 n{0}_{1} = node{0}(at, {1});", index, group);
  }

  void compute(int index, Groups groups) {
    const Node& node = nodes_[index];
    if (node.operation == Operation::kConvolve) {
      convolve(index, groups, "at");
      return;
    }
    require(node.operation != Operation::kUnshuffle, "an unshuffle is not read by a pointwise layer");
    const int kept = node.sources[0].node, factors = node.sources[1].node;
    define(kept);
    if (node.operation == Operation::kGate) {
      define(factors);
    } else {
      require(node.channels % 4 == 0, "a modulation splits a group of channels");
      convolve(factors, groups, "(at >> 1)");
      convolve(node.sources[2].node, {groups.first, groups.count, channel_groups(node)}, "(at >> 1)");
    }
    for (int group = groups.first; group < groups.first + groups.count; ++group) {
      const std::string added =
          node.operation == Operation::kModulate ? fmt::format(" + n{}_{}", node.sources[2].node, group) : "";
      line("vec4 n{0}_{1} = narrowed(gated(n{2}_{1}, n{3}_{1}){4}, -32768.0);", index, group, kept, factors, added);
    }
  }

  void convolve(int index, Groups groups, std::string_view place) {
    const Node& node = nodes_[index];
    require(node.operation == Operation::kConvolve, "a modulation is not fed by convolutions");
    const std::string phase = groups.phase_stride > 0 ? fmt::format(" + phase * {}", groups.count) : "";
    for (int i = 0; i < groups.count; ++i) {
      line("vec4 n{}_{} = weights[{}{}][0];", index, groups.first + i, matrices() + i, phase);
    }
    append_biases(node, groups);

    for (const Source& term : node.sources) {
      const int source = term.node, inputs = channel_groups(nodes_[source]), side = term.side;
      is_readable(source) ? declare_reader(source) : define(source);
      const auto add_products = [&](const std::string& step, const std::string& value) {
        for (int i = 0; i < groups.count; ++i) {
          line("n{}_{} += weights[{} + {} * {}{}] * {};", index, groups.first + i, matrices() + i, step,
               groups.in_all(), phase, value);
        }
      };
      if (is_readable(source)) {
        line("for (int turn = 0; turn < {}; ++turn) {{", side * side * inputs);
        line("int tap = turn / {};", inputs);
        line("vec4 value = node{0}({1} + ivec2(tap % {2}, tap / {2}) - {3}, turn % {4});", source, place, side,
             side / 2, inputs);
        add_products("turn", "value");
        line("}}");
      } else {
        for (int input = 0; input < inputs; ++input)
          add_products(std::to_string(input), fmt::format("n{}_{}", source, input));
      }
      append_weights(node, term, groups);
    }
    for (int i = 0; i < groups.count; ++i) {
      line("n{0}_{1} = narrowed(n{0}_{1}, {2});", index, groups.first + i, node.rectified ? "0.0" : "-32767.0");
    }
  }
  // NOLINTEND(misc-no-recursion)

  // A matrix for each group, with the biases in its first column.
  void append_biases(const Node& node, Groups groups) {
    for (int place = 0; place < groups.in_all(); ++place) {
      for (int at = 0; at < kMatrix; ++at) {
        const int output = 4 * groups.at(place) + at;
        const bool exists = at < 4 && output < node.channels;
        constants_.push_back(exists ? std::ldexp(static_cast<float>(node.biases[output]), -node.shift) : 0);
      }
    }
  }

  // A matrix for each tap, each group of inputs and each group of outputs, in that order.
  void append_weights(const Node& node, const Source& source, Groups groups) {
    const int inputs = channel_groups(nodes_[source.node]);
    for (int turn = 0; turn < source.side * source.side * inputs; ++turn) {
      const int row = turn / inputs / source.side, column = turn / inputs % source.side;
      for (int at = 0; at < groups.in_all() * kMatrix; ++at) {
        const int output = 4 * groups.at(at / kMatrix) + at % 4, input = 4 * (turn % inputs) + at / 4 % 4;
        const bool exists = output < node.channels && input < source.channels;
        constants_.push_back(
            exists ? std::ldexp(static_cast<float>(source.weight(output, row, column, input)), -node.shift) : 0);
      }
    }
  }

  const std::vector<Node>& nodes_;
  const std::vector<bool>& stored_;
  std::set<int> declared_, defined_;
  std::vector<int> reads_;
  std::string readers_, body_;
  std::vector<float> constants_;
};

// As few as will each hold their weights. Empty if even single groups are too much.
std::vector<NetworkPass> passes_of(const Graph& graph, const std::vector<bool>& stored, int index,
                                   std::size_t most_constant_bytes) {
  const auto fits = [&](const NetworkPass& pass) {
    return pass.draw.constants.size() * sizeof(float) <= most_constant_bytes;
  };
  const int groups = channel_groups(graph.nodes[index]);
  for (int parts = (groups + gpu::LayersPass::kMostLayers - 1) / gpu::LayersPass::kMostLayers; parts <= groups;
       ++parts) {
    std::vector<NetworkPass> passes;
    for (int part = 0; part < parts; ++part) {
      const int first = groups * part / parts, end = groups * (part + 1) / parts;
      passes.push_back(PassWriter(graph, stored).write(index, {.first = first, .count = end - first}));
    }
    if (std::ranges::all_of(passes, fits)) return passes;
  }
  return {};
}

}  // namespace

std::vector<NetworkPass> network_passes(const Graph& graph, const std::vector<int>& wanted,
                                        std::size_t most_constant_bytes) {
  const std::vector<bool> stored = nodes_with_textures(graph, wanted);
  std::vector<NetworkPass> passes;
  for (int index = 0; index < std::ssize(graph.nodes); ++index) {
    if (!stored[index]) continue;
    std::vector<NetworkPass> own = passes_of(graph, stored, index, most_constant_bytes);
    if (own.empty()) {
      // The layers that it computes on the way get passes of their own.
      std::vector<int> more = wanted;
      for (const Source& source : graph.nodes[index].sources) {
        if (graph.nodes[source.node].level == graph.nodes[index].level) more.push_back(source.node);
      }
      require(nodes_with_textures(graph, more) != stored, "a layer's weights do not fit this driver's uniform blocks");
      return network_passes(graph, more, most_constant_bytes);
    }
    std::ranges::move(own, std::back_inserter(passes));
  }
  return passes;
}

}  // namespace whet
