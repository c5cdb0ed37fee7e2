// A filter that asks for more bits from the one before it.
#include "filters/depth.h"

#include <gmock/gmock.h>

#include "filters/chain_runner.h"
#include "support/frames.h"
#include "support/pictures.h"

namespace whet::test {
namespace {

constexpr int kWanted = 12;
int depth_seen = 0;

class Deepening final : public Filter {
  void prepare(const Settings& /*settings*/, const FrameFormat& /*format*/) override {}
  Frame run(const Frame& in, const RunContext& context) override {
    Frame out = at_depth(in, context.depth);
    out.alpha = in.alpha;
    return out;
  }
};

class Asking final : public Filter {
  void prepare(const Settings& /*settings*/, const FrameFormat& /*format*/) override {}
  Frame run(const Frame& in, const RunContext& /*context*/) override {
    depth_seen = in.depth();
    return in;
  }
};

// These two, and the real filters by their spelling.
Chain chain_of(std::initializer_list<std::string_view> names) {
  static const FilterSpec deepening{.reads = Reads::kColour,
                                    .make = []() -> std::unique_ptr<Filter> { return std::make_unique<Deepening>(); }};
  static const FilterSpec asking{.reads = Reads::kColour,
                                 .wanted_depth = kWanted,
                                 .make = []() -> std::unique_ptr<Filter> { return std::make_unique<Asking>(); }};
  Chain chain;
  for (const std::string_view name : names) {
    chain.push_back(name == "deepening" ? Stage(deepening) : name == "asking" ? Stage(asking) : parse_chain(name)[0]);
  }
  return chain;
}

TEST(Depth, AFilterGetsMoreBitsIfTheOneBeforeCanGiveThemAndTheResultHasTheInputs) {
  const auto expect = [](std::initializer_list<std::string_view> names, int depth, int seen) {
    Frame in =
        painted_frame(Channels::kYuv, {33, 17, depth}, [](int plane, int x, int y) { return plane + 7 * x + y; });
    in.alpha = noise_plane(in.planes[0].format());
    in.alpha.set(3, 3, 0);
    const Frame out = ChainRunner(chain_of(names)).run(in);
    EXPECT_EQ(depth_seen, seen);
    for (int i = 0; i < 3; ++i) EXPECT_TRUE(planes_agree(out.planes[i], in.planes[i]));
    EXPECT_TRUE(planes_agree(out.alpha, in.alpha));
  };
  expect({"deepening", "asking"}, 8, kWanted);
  expect({"deepening", "crop", "asking", "deepening"}, 10, kWanted);
  expect({"deepening", "asking"}, 16, 16);
  expect({"deepening", "um=gain=0", "asking"}, 8, 8);
  expect({"asking"}, 8, 8);
}

TEST(Depth, LosingBitsRoundsAndNeverWraps) {
  Plane deep({.width = 4, .height = 1, .depth = 16});
  for (int x = 0; const int value : {127, 128, 65407, 65535}) deep.set(x++, 0, value);
  const Plane shallow = at_depth({.planes = {deep}}, 8).planes[0];
  EXPECT_THAT((std::array{shallow.at(0, 0), shallow.at(1, 0), shallow.at(2, 0), shallow.at(3, 0)}),
              ::testing::ElementsAre(0, 1, 255, 255));
}

}  // namespace
}  // namespace whet::test
