// Each kind of layer against plain code: to the bit, with every instruction set, and from any first row.
#include <gtest/gtest.h>

#include <random>

#include "network/plain_network.h"
#include "network/runner.h"
#include "support/pictures.h"

namespace whet::network {
namespace {

// Makes up a graph, with random weights. Each method gives its node's number.
class Builder {
 public:
  int input(int level, int channels) { return add({.level = level, .channels = channels}); }

  // The sources are pairs of a node and a kernel's side.
  int convolve(int channels, const std::vector<std::pair<int, int>>& sources, bool rectified = false, int shift = 11) {
    Node node{.operation = Operation::kConvolve, .level = level(sources.front().first), .channels = channels};
    node.rectified = rectified;
    node.shift = shift;
    for (int output = 0; output < channels; ++output) node.biases.push_back(random(100'000));
    for (const auto& [index, side] : sources) {
      Source& added = node.sources.emplace_back(source(index));
      added.side = side;
      added.weights.resize(static_cast<std::size_t>(channels) * side * side * added.channels);
      for (std::int16_t& weight : added.weights) weight = static_cast<std::int16_t>(random(500));
    }
    return add(std::move(node));
  }

  int unshuffle(int index, int signed_channels) {
    return add({.operation = Operation::kUnshuffle,
                .level = level(index) + 1,
                .channels = 4 * source(index).channels,
                .sources = {source(index)},
                .signed_channels = signed_channels});
  }

  int combine(Operation operation, const std::vector<int>& indices) {
    Node node{.operation = operation, .level = level(indices.front()), .channels = source(indices.front()).channels};
    for (const int index : indices) node.sources.push_back(source(index));
    return add(std::move(node));
  }

  void mirror(int index) { graph_.nodes[index].mirrored = true; }
  const Graph& graph() const { return graph_; }

 private:
  int random(int most) { return std::uniform_int_distribution(-most, most)(random_); }
  int level(int index) const { return graph_.nodes[index].level; }
  Source source(int index) const { return {.node = index, .channels = graph_.nodes[index].channels}; }
  int add(Node node) {
    graph_.nodes.push_back(std::move(node));
    return static_cast<int>(graph_.nodes.size()) - 1;
  }

  Graph graph_;
  std::mt19937 random_{1};
};

int input_value(int node, int x, int y, int channel) {
  const auto seed = static_cast<unsigned>(((node * 131 + x + 1) * 257 + y + 1) * 61 + channel) * 2654435761U;
  return static_cast<int>((seed ^ seed >> 15) * 2246822519U >> 20) - 2048;
}

// How many values differ, from row `top` down.
int differences(const Network& network, const test::PlainNetwork& plain, const std::vector<int>& wanted, int width,
                int height, int top, Sparing sparing = {}) {
  const auto read = [&](int node, int y, Span columns, TensorRow out) {
    for (int pair = 0; pair < network.graph.nodes[node].pairs(); ++pair) {
      for (int x = columns.left - 1; x <= columns.right; ++x) {
        out.line(pair)[x] = pair_of(input_value(node, x, y, 2 * pair), input_value(node, x, y, 2 * pair + 1));
      }
    }
  };
  Runner runner;
  runner.start(network, wanted, width, height, top, read, sparing);
  int count = 0;
  for (int y = top; y < height / 2; ++y) {
    runner.advance(y);
    for (const int node : wanted) {
      const int channels = network.graph.nodes[node].channels;
      const Span whole{0, width};
      for (const Span span :
           sparing.wanted != nullptr ? sparing.wanted->row(2 * y / Area::kBlock) : std::span(&whole, 1)) {
        for (int at = span.left / 2 * channels; at < span.right / 2 * channels; ++at) {
          const int x = at / channels, channel = at % channels;
          count += runner.row(node, y).at(x, channel) == plain.at(node, x, y, channel) ? 0 : 1;
        }
      }
    }
  }
  return count;
}

void expect_like_plain_code(const Builder& built, const std::vector<int>& wanted) {
  const Network network(built.graph());
  for (const auto& [width, height] : {std::pair(32, 32), {336, 48}}) {
    const test::PlainNetwork plain(network.graph, width, height, input_value);
    test::for_each_simd_level([&, width = width, height = height] {
      for (const int top : {0, 5, 14}) {
        EXPECT_EQ(differences(network, plain, wanted, width, height, top), 0) << width << " wide, from row " << top;
      }
    });
  }
}

TEST(Layers, PointwiseConvolution) {
  Builder net;
  const int first = net.input(1, 6), second = net.input(1, 2);
  expect_like_plain_code(net, {net.convolve(12, {{first, 1}, {second, 1}}), net.convolve(8, {{first, 1}}, true),
                               net.convolve(4, {{first, 1}}, false, 2)});
}

TEST(Layers, WideConvolutionOfAnInputThatGoesOnBeyondItsEdges) {
  Builder net;
  const int first = net.input(1, 6), second = net.input(1, 2);
  expect_like_plain_code(net, {net.convolve(8, {{first, 3}, {second, 1}}), net.convolve(6, {{first, 3}}, true)});
}

TEST(Layers, WideConvolutionWithZerosOrAMirrorBeyondTheEdges) {
  for (const bool mirrored : {false, true}) {
    Builder net;
    const int hidden = net.convolve(4, {{net.input(1, 2), 1}});
    if (mirrored) net.mirror(hidden);
    expect_like_plain_code(net, {net.convolve(6, {{hidden, 3}})});
  }
}

TEST(Layers, WideConvolutionInTiles) {
  for (const bool mirrored : {false, true}) {
    Builder net;
    const int input = net.input(1, 12), hidden = net.convolve(12, {{input, 3}}, true, 12);
    if (mirrored) net.mirror(hidden);
    const int last = net.convolve(18, {{hidden, 3}, {input, 3}}, false, 12);
    const Network network(net.graph());
    for (const int node : {hidden, last}) EXPECT_EQ(network.convolutions[node].method, Method::kTiles);
    expect_like_plain_code(net, {last});
  }
}

// A row ends in one, two or three vectors, and may be no longer than that.
TEST(Layers, ConvolutionsOfEveryWidth) {
  constexpr int kHeight = 16;
  Builder net;
  const int input = net.input(1, 12);
  const std::vector wanted{net.convolve(4, {{input, 1}}), net.convolve(6, {{input, 3}}),
                           net.convolve(12, {{input, 3}})};
  const Network network(net.graph());
  for (int width = 16; width <= 464; width += 32) {
    const test::PlainNetwork plain(network.graph, width, kHeight, input_value);
    test::for_each_simd_level([&] { EXPECT_EQ(differences(network, plain, wanted, width, kHeight, 0), 0) << width; });
  }
}

TEST(Layers, Gate) {
  Builder net;
  const int input = net.input(1, 6);
  const int factors = net.convolve(6, {{input, 1}}, false, 5), gated = net.combine(Operation::kGate, {input, factors});
  expect_like_plain_code(net, {gated});
  // Now the factors must be stored.
  expect_like_plain_code(net, {gated, factors});
}

TEST(Layers, Modulation) {
  Builder net;
  const int fine = net.input(1, 4), factors = net.input(2, 4), added = net.input(2, 16);
  expect_like_plain_code(net, {net.combine(Operation::kModulate, {fine, factors, added})});
}

TEST(Layers, Unshuffle) {
  Builder net;
  const int fine = net.input(1, 8), factors = net.input(2, 8);
  expect_like_plain_code(net, {net.combine(Operation::kModulate, {fine, factors, net.unshuffle(fine, 4)})});
}

struct UNet {
  std::vector<int> wanted;  // two outputs, and the input
  int merged = 0;
};

UNet add_u_net(Builder& net) {
  const auto modulated = [&](int fine, int coarse) {
    const int factors = net.convolve(4, {{coarse, 1}}, false, 6), added = net.convolve(16, {{coarse, 1}});
    return net.combine(Operation::kModulate, {fine, factors, added});
  };
  const auto coarser = [&](int fine) {
    const int in_tiles = net.convolve(12, {{net.convolve(12, {{net.unshuffle(fine, 2), 1}}), 3}}, false, 12);
    return net.convolve(4, {{in_tiles, 3}}, false, 12);
  };
  const int input = net.input(1, 6), half = net.convolve(4, {{input, 3}}), quarter = coarser(half);
  const int merged = modulated(quarter, coarser(quarter));
  const int first = net.convolve(6, {{modulated(half, merged), 3}, {input, 1}});
  const int second = net.convolve(6, {{modulated(net.convolve(4, {{input, 3}}), merged), 3}});
  return {{first, second, input}, merged};
}

TEST(Layers, AUNetWithTwoOutputsAndAnInputAmongThem) {
  Builder net;
  const UNet u_net = add_u_net(net);
  expect_like_plain_code(net, u_net.wanted);
}

class SparedLayers : public testing::Test {
 protected:
  static constexpr int kWidth = 1040, kHeight = 128;

  Builder net;
  UNet u_net = add_u_net(net);
  Network network{net.graph()};
  test::PlainNetwork plain{network.graph, kWidth, kHeight, input_value};
};

TEST_F(SparedLayers, AKeptTensorIsWorkedOutAgainInItsAreaAlone) {
  std::mt19937 random(2);
  test::for_each_simd_level([&] {
    KeptTensor kept;
    std::vector<bool> done(kWidth / Area::kBlock * (kHeight / Area::kBlock));
    // Each run adds some blocks to those that are right. The last adds none.
    for (const unsigned one_in : {90, 20, 3, 1, 1}) {
      kept.start(network.graph, u_net.merged, kWidth, kHeight);
      for (int block = 0; block < std::ssize(done); ++block) {
        if (done[block] || random() % one_in != 0) continue;
        const int left = block * Area::kBlock % kWidth;
        kept.area().add(block * Area::kBlock / kWidth, {left, left + Area::kBlock});
        done[block] = true;
      }
      EXPECT_EQ(differences(network, plain, u_net.wanted, kWidth, kHeight, 0, {.kept = &kept}) == 0, one_in == 1)
          << one_in;
    }
  });
}

TEST_F(SparedLayers, AWantedAreaIsRightWhateverIsKept) {
  std::mt19937 random(3);
  const auto scatter = [&](unsigned one_in, Area& area) {
    for (int left = 0; left < kWidth * (kHeight / Area::kBlock); left += Area::kBlock) {
      if (random() % one_in == 0) area.add(left / kWidth, {left % kWidth, left % kWidth + Area::kBlock});
    }
  };
  test::for_each_simd_level([&] {
    KeptTensor kept;
    for (const unsigned one_in : {1, 60, 15, 4}) {
      kept.start(network.graph, u_net.merged, kWidth, kHeight);
      scatter(one_in, kept.area());
      Area wanted;
      wanted.clear(kWidth, kHeight);
      scatter(30, wanted);
      EXPECT_EQ(differences(network, plain, u_net.wanted, kWidth, kHeight, 0, {&wanted, &kept}), 0) << one_in;
      EXPECT_EQ(differences(network, plain, u_net.wanted, kWidth, kHeight, 0, {.wanted = &wanted}), 0);
    }
  });
}

}  // namespace
}  // namespace whet::network
