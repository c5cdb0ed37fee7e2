// um, sdg, sobel and gck pass what a chain spells to their mathematics, which tests/convolve checks.
#include "convolve/gray_code/shrinker.h"
#include "support/errors.h"
#include "support/filters.h"
#include "support/spatial_reference.h"

namespace whet::test {
namespace {

TEST(SpatialFilters, FollowTheirSpellingAndDefaults) {
  const Plane in = scene_picture(70, 50).quantised(8);
  const auto matches = [&](std::string_view chain, const SpatialSettings& settings) {
    return planes_agree(filtered(chain, in), spatial_reference(Picture(in), settings).quantised(8), 1);
  };
  EXPECT_TRUE(matches("um", {.radius = 2}));
  EXPECT_TRUE(matches("sdg", {.weight = DetailWeight::kDeviation, .radius = 3}));
  EXPECT_TRUE(matches("sobel", {.weight = DetailWeight::kSobel, .radius = 1}));
  EXPECT_TRUE(
      matches("um=radius=9:gain=3:threshold=2:overshoot=7", {.radius = 9, .gain = 3, .threshold = 2, .overshoot = 7}));
}

TEST(GrayCodeFilter, FollowsItsSpellingAndDefaults) {
  const Plane in = scene_picture(70, 50).quantised(10);
  const auto matches = [&](std::string_view chain, const WalshSettings& settings) {
    WalshShrinker shrinker;
    Plane expected(in.format());
    shrinker.prepare(settings, in.format());
    shrinker.run({&in, 1}, expected);
    return planes_agree(filtered(chain, in), expected);
  };
  EXPECT_TRUE(matches("gck", {.size = 4, .gain = 1, .threshold = 0, .kernels = 16}));
  EXPECT_TRUE(matches("gck=size=8:gain=2:threshold=3:kernels=9", {.size = 8, .gain = 2, .threshold = 3, .kernels = 9}));
}

TEST(GrayCodeFilter, TakesTheLastFramesAndRepeatsTheFirst) {
  ChainRunner runner(parse_chain("gck=frames=4:threshold=9"));
  WalshShrinker shrinker;
  std::vector<Plane> recent;
  for (unsigned frame = 1; frame < 7; ++frame) {
    const Plane in = noise_plane({30, 20, 8}, frame);
    recent.insert(recent.begin(), frame == 1 ? 4 : 1, in);
    Plane expected(in.format());
    shrinker.prepare({.threshold = 9, .frames = 4}, in.format());
    shrinker.run(recent, expected);
    EXPECT_TRUE(planes_agree(runner.run(in), expected)) << frame;
  }
}

TEST(GrayCodeFilter, SaysHowManyKernelsItTreats) {
  EXPECT_EQ(prepared("gck", {9, 9, 8})->summary(), "16 of 16 kernels, 4×4");
  EXPECT_EQ(prepared("gck=size=16:kernels=20", {9, 9, 8})->summary(), "20 of 256 kernels, 16×16");
  EXPECT_EQ(prepared("gck=frames=2", {9, 9, 8})->summary(), "32 of 32 kernels, 4×4 over 2 frames");
}

TEST(GrayCodeFilter, RefusesOtherSizes) {
  EXPECT_THAT([] { parse_chain("gck=size=6"); }, fails_with<UsageError>("size", "16", "'6'"));
}

}  // namespace
}  // namespace whet::test
