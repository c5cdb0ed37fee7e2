// A network's file is read as it was written, and no other file is taken for one.
#include <fmt/core.h>

#include "core/resources.h"
#include "network/graph.h"
#include "support/errors.h"

namespace whet::network {
namespace {

// As a faulty exporter would write it, with the right checksum.
std::string file_of(std::string_view lines, std::string_view weights = "") {
  const std::string body = fmt::format("{}\n\n{}", lines, weights);
  std::uint32_t hash = 2166136261U;
  for (const char byte : body) hash = (hash ^ static_cast<std::uint8_t>(byte)) * 16777619U;
  return fmt::format("whetnet2 {}\n{}", hash, body);
}

TEST(GraphFile, GivesEachLayerItsSizeAndItsWeights) {
  std::string weights(4 * 4 + 4 * 9 * 2 * 2, '\0');
  weights[4] = 7;
  weights[16 + 2 * 5] = 9;
  const Graph graph = parse_graph(
      file_of("input a 1 2\nconvolve b 4 5 relu mirrored 3x3 a\nunshuffle c b 2\noutput result c", weights));
  const Node& layer = graph.nodes.at(1);
  EXPECT_TRUE(graph.nodes.front().mirrored && layer.rectified && layer.is_3x3());
  EXPECT_EQ(layer.shift, 5);
  EXPECT_EQ(layer.biases.at(1), 7);
  EXPECT_EQ(layer.sources.front().weight(0, 0, 2, 1), 9);
  EXPECT_EQ(graph.output("result", 2, 16), 2);
}

TEST(GraphFile, RefusesAnyByteChangedOrMissing) {
  const std::string whole(resource("resources/models/restore-fast.bin"));
  EXPECT_FALSE(parse_graph(whole).nodes.empty());
  for (std::size_t at = 0; at < whole.size(); at += at < 64 ? 1 : 997) {
    std::string changed = whole;
    changed[at] ^= 4;
    EXPECT_THAT([&] { parse_graph(changed); }, test::fails_with("damaged"));
    EXPECT_THAT([&] { parse_graph(whole.substr(0, at)); }, test::fails_with("damaged"));
  }
}

TEST(GraphFile, RefusesPartsThatDoNotFitEvenUnderTheRightChecksum) {
  const auto expect = [](const std::string& file, const char* cause) {
    EXPECT_THAT([&] { parse_graph(file); }, test::fails_with(cause));
  };
  expect(file_of("input a 1 2\nconvolve b 4 5 a"), "ends early");
  expect(file_of("input a 1 2", "xx"), "more weights");
  expect(file_of("input a 9 2"), "out of range");
  expect(file_of("input a 1 3"), "wrong size");
  expect(file_of("input a 1 2 3"), "too long");
  expect(file_of("input a 1 2\ngate b a c"), "source is unknown");
  expect(file_of("input a 1 2\nblur b a"), "kind of layer");
  expect(file_of("input a 1 2\nmodulate b a a a"), "does not fit");
  expect(file_of("perceptron p 1 1", std::string(8, '\xFF')), "not a number");
}

}  // namespace
}  // namespace whet::network
