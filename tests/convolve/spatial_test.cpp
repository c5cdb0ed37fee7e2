#include <fmt/core.h>

#include "convolve/spatial/sharpener.h"
#include "support/generators.h"
#include "support/spatial_reference.h"

namespace whet::test {
namespace {

constexpr std::array kWeights{DetailWeight::kUniform, DetailWeight::kDeviation, DetailWeight::kSobel};

// One sharpener serves every test, so that stale scratch would show.
Plane sharpened(const Plane& in, const SpatialSettings& settings) {
  static SpatialSharpener sharpener;
  Plane out(in.format());
  sharpener.run(settings, in, out);
  return out;
}

::testing::AssertionResult matches_reference(const Plane& in, const SpatialSettings& settings) {
  const Plane expected = spatial_reference(Picture(in), settings).quantised(in.depth());
  auto result = ::testing::AssertionSuccess();
  for_each_simd_level([&] {
    if (result) result = planes_agree(sharpened(in, settings), expected, filter_tolerance(in.format()));
  });
  return result << fmt::format(" (radius {}, gain {})", settings.radius, settings.gain);
}

class Spatial : public ::testing::TestWithParam<DetailWeight> {};

INSTANTIATE_TEST_SUITE_P(Weights, Spatial, ::testing::ValuesIn(kWeights));

TEST_P(Spatial, MatchesTheReferenceAtAwkwardSizes) {
  for (const auto [width, height] : kAwkwardSizes) {
    for (const int depth : {8, 10, 16}) {
      for (const Plane& in : test_planes({width, height, depth})) {
        EXPECT_TRUE(matches_reference(misaligned(in), {.weight = GetParam(), .radius = 2}));
        EXPECT_TRUE(matches_reference(
            misaligned(in), {.weight = GetParam(), .radius = 9, .gain = 2.7, .threshold = 1.5, .overshoot = 6.4}));
      }
    }
  }
}

// These radii lie on both sides of each change of lane width.
TEST_P(Spatial, MatchesTheReferenceWhereSumsFillTheirLanes) {
  for (const int depth : {8, 9, 10, 12, 16}) {
    for (const Plane& in : test_planes({67, 19, depth})) {
      for (const int radius : {1, 3, 4, 5, 6, 7, 8, 22, 23, kMaxSpatialRadius}) {
        EXPECT_TRUE(matches_reference(in, {.weight = GetParam(), .radius = radius, .gain = 10}));
        EXPECT_TRUE(matches_reference(in, {.weight = GetParam(), .radius = radius, .gain = 0.13, .threshold = 64}));
      }
    }
  }
}

// Small 8-bit windows are summed in pairs of columns, so odd and even widths and radii meet the edges differently.
TEST_P(Spatial, MatchesTheReferenceAtBothEndsOfShortRows) {
  for (int width = 1; width <= 35; ++width) {
    const Plane in = noise_plane({width, 4, 8});
    for (int radius = 1; radius <= 6; ++radius) {
      EXPECT_TRUE(matches_reference(in, {.weight = GetParam(), .radius = radius, .gain = 0.2})) << "width " << width;
    }
  }
}

TEST_P(Spatial, ChangesNothingAtGainZero) {
  for (const int depth : {8, 10, 16}) {
    const Plane in = noise_plane({70, 40, depth});
    EXPECT_TRUE(planes_agree(sharpened(in, {.weight = GetParam(), .gain = 0}), in));
  }
}

TEST_P(Spatial, HasNoBias) {
  const Plane in = scene_picture(200, 150).quantised(8);
  const SpatialSettings settings{.weight = GetParam(), .radius = 2, .gain = 0.5};
  const Picture exact = spatial_reference(Picture(in), settings);
  const Plane out = sharpened(in, settings);
  double total = 0;
  for (int y = 0; y < in.height(); ++y) {
    for (int x = 0; x < in.width(); ++x) total += out.at(x, y) - std::clamp(exact(x, y), 0.0, 255.0);
  }
  EXPECT_NEAR(total / (in.width() * in.height()), 0, 0.02);
}

TEST_P(Spatial, GivesTheSameOnAnyThreadCount) {
  for (const int depth : {8, 16}) {
    const Plane in = noise_plane({90, 200, depth});
    const SpatialSettings settings{.weight = GetParam(), .radius = 5, .gain = 0.3, .overshoot = 9};
    Plane alone;
    with_threads(1, [&] { alone = sharpened(in, settings); });
    with_threads(5, [&] { EXPECT_TRUE(planes_agree(sharpened(in, settings), alone)); });
  }
}

TEST_P(Spatial, KeepsDamagedSamplesWithinTheDepth) {
  Plane in({40, 9, 10});
  in.fill(0xFFFF);
  const Plane out = sharpened(in, {.weight = GetParam(), .overshoot = 3});
  for (int x = 0; x < out.width(); ++x) EXPECT_LE(out.at(x, 4), 1023);
}

TEST(UnsharpMask, SteepensAnEdge) {
  const auto row_of = [](const std::array<int, 6>& samples) {
    Plane plane({6, 1, 8});
    for (int x = 0; x < 6; ++x) plane.set(x, 0, samples.at(x));
    return plane;
  };
  const Plane edge = row_of({60, 60, 60, 120, 120, 120});
  EXPECT_TRUE(planes_agree(sharpened(edge, {}), row_of({60, 60, 40, 140, 120, 120})));
  EXPECT_TRUE(planes_agree(sharpened(edge, {.threshold = 5}), row_of({60, 60, 45, 135, 120, 120})));
  EXPECT_TRUE(planes_agree(sharpened(edge, {.overshoot = 3}), row_of({60, 60, 57, 123, 120, 120})));
}

RC_GTEST_PROP(SpatialProperty, MatchesTheReferenceForAnySizeStrideAndSettings, ()) {
  const PlaneFormat format{any_between(1, 140), any_between(1, 70), any_depth()};
  const SpatialSettings settings{
      .weight = *rc::gen::elementOf(kWeights),
      .radius = any_between(1, *rc::gen::element(8, kMaxSpatialRadius)),
      .gain = any_between(0, 1000) / 100.0,
      .threshold = any_between(0, *rc::gen::element(0, 50, 640)) / 10.0,
      .overshoot = any_between(0, 1) == 0 ? kUnlimitedOvershoot : any_between(0, 400) / 10.0};
  const Plane in = any_plane(format);
  const auto result = matches_reference(in, settings);
  if (!result) RC_FAIL(result.message());
}

}  // namespace
}  // namespace whet::test
