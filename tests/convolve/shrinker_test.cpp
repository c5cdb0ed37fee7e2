#include "convolve/gray_code/shrinker.h"

#include <cmath>
#include <random>

#include "convolve/gray_code/orders.h"
#include "support/generators.h"

namespace whet::test {
namespace {

// One orthonormal kernel along one axis: `in` has size − 1 more samples that way than the result.
Picture correlated(const Picture& in, const std::vector<int>& taps, bool across) {
  const int size = static_cast<int>(taps.size());
  Picture out(in.width() - (across ? size - 1 : 0), in.height() - (across ? 0 : size - 1));
  for (int y = 0; y < out.height(); ++y) {
    for (int x = 0; x < out.width(); ++x) {
      for (int tap = 0; tap < size; ++tap) out(x, y) += taps[tap] * (across ? in(x + tap, y) : in(x, y + tap));
      out(x, y) /= std::sqrt(size);
    }
  }
  return out;
}

// Every window is projected on every kernel, treated, and put together again.
Picture reference(const Picture& in, const WalshSettings& settings, bool treats_mean) {
  const int size = settings.size;
  Picture padded(in.width() + 2 * (size - 1), in.height() + 2 * (size - 1));
  for (int y = 0; y < padded.height(); ++y) {
    for (int x = 0; x < padded.width(); ++x) padded(x, y) = in.mirroring(x - size + 1, y - size + 1);
  }
  const KernelFamily walsh{.levels = static_cast<int>(std::log2(size))};
  Picture out(in.width(), in.height());
  int index = 0;
  for (const auto [u, v] : sequency_snake(size, size)) {
    std::vector<int> across = walsh.kernel(u);
    std::vector<int> down = walsh.kernel(v);
    Picture projections = correlated(correlated(padded, across, true), down, false);
    const double boost = 1 + settings.gain * std::min(1.0, std::hypot(u, v) / (size / 2.0));
    const bool treated = (index > 0 || treats_mean) && index < settings.kernels;
    for (int y = 0; treated && y < projections.height(); ++y) {
      for (int x = 0; x < projections.width(); ++x) {
        double& value = projections(x, y);
        value = boost * std::copysign(std::max(std::abs(value) - settings.threshold, 0.0), value);
      }
    }
    std::ranges::reverse(across);
    std::ranges::reverse(down);
    const Picture part = correlated(correlated(projections, across, true), down, false);
    for (int y = 0; y < out.height(); ++y) {
      for (int x = 0; x < out.width(); ++x) out(x, y) += part(x, y) / (size * size);
    }
    ++index;
  }
  return out;
}

// The kernels are separable, so each one in time makes a picture that is treated as above.
Picture reference(const std::vector<Plane>& recent, const WalshSettings& settings) {
  const KernelFamily walsh{.levels = static_cast<int>(std::log2(settings.frames))};
  const auto add = [&](Picture& sum, const Picture& term, int sign) {
    for (int y = 0; y < sum.height(); ++y) {
      for (int x = 0; x < sum.width(); ++x) sum(x, y) += sign * term(x, y) / std::sqrt(settings.frames);
    }
  };
  Picture out(recent[0].width(), recent[0].height());
  for (int w = 0; w < settings.frames; ++w) {
    const std::vector<int> taps = walsh.kernel(w);
    Picture projection(out.width(), out.height());
    for (int frame = 0; frame < settings.frames; ++frame) add(projection, Picture(recent[frame]), taps.rbegin()[frame]);
    add(out, reference(projection, settings, w > 0), taps.back());
  }
  return out;
}

// One shrinker serves every test, so that stale scratch would show.
Plane shrunk(const std::vector<Plane>& recent, const WalshSettings& settings) {
  static WalshShrinker shrinker;
  Plane out(recent[0].format());
  shrinker.prepare(settings, out.format());
  shrinker.run(recent, out);
  return out;
}

::testing::AssertionResult matches_reference(const std::vector<Plane>& recent, const WalshSettings& settings) {
  const Plane expected = reference(recent, settings).quantised(recent[0].depth());
  // A block whose sum needs more bits than a float has is rounded, and the gain magnifies that.
  const int quantum = (settings.size * settings.size * settings.frames) >> (24 - recent[0].depth());
  const int tolerance = quantum > 1 ? static_cast<int>(std::min(64.0, 1 + quantum * (1 + settings.gain) / 2)) : 1;
  auto result = ::testing::AssertionSuccess();
  for_each_simd_level([&] {
    if (result) result = planes_agree(shrunk(recent, settings), expected, tolerance);
  });
  return result << " (size " << settings.size << ", " << settings.frames << " frames)";
}

TEST(WalshShrinker, MatchesTheReferenceAtAwkwardSizes) {
  for (const auto [width, height] : kAwkwardSizes) {
    for (const int depth : {8, 10, 16}) {
      for (const Plane& in : test_planes({width, height, depth})) {
        EXPECT_TRUE(matches_reference({misaligned(in)}, {.gain = 1.5, .threshold = 6}));
      }
    }
  }
}

TEST(WalshShrinker, MatchesTheReferenceAcrossStrips) {
  for (const int size : {4, 8, 16}) {
    EXPECT_TRUE(matches_reference({misaligned(noise_plane({483, 3, 8}))}, {.size = size, .gain = 0.4, .threshold = 9}));
  }
}

TEST(WalshShrinker, DoesNotDriftDownATallPictureOfTheLargestSums) {
  EXPECT_TRUE(matches_reference({dotted_plane({3, 600, 16})}, {.size = 16, .gain = 10, .threshold = 0.3}));
}

TEST(WalshShrinker, ChangesNothingAtGainZeroOrWithOneKernel) {
  const Plane in = noise_plane({70, 40, 16});
  EXPECT_TRUE(planes_agree(shrunk({in}, {.size = 16, .gain = 0}), in));
  EXPECT_TRUE(planes_agree(shrunk({in}, {.gain = 5, .threshold = 20, .kernels = 1}), in));
}

TEST(WalshShrinker, RemovesNoise) {
  std::mt19937 random(1);
  Plane noisy({64, 64, 8});
  for (int index = 0; index < 64 * 64; ++index) noisy.set(index % 64, index / 64, 96 + static_cast<int>(random() % 9));
  Plane grey(noisy.format());
  grey.fill(100);
  EXPECT_TRUE(planes_agree(shrunk({noisy}, {.size = 8, .threshold = 10}), grey, 1));
}

TEST(WalshShrinker, MatchesTheReferenceOverFramesAtAwkwardSizes) {
  for (const auto [width, height] : kAwkwardSizes) {
    for (const auto& [depth, frames] : {std::pair{8, 8}, {10, 2}, {16, 4}}) {
      EXPECT_TRUE(matches_reference(planes_in_time(noise_plane, {width, height, depth}, frames),
                                    {.gain = 0.5, .threshold = 30, .frames = frames}));
    }
  }
}

TEST(WalshShrinker, MatchesTheReferenceOverFramesAcrossStrips) {
  for (const int size : {4, 8, 16}) {
    EXPECT_TRUE(matches_reference(planes_in_time(noise_plane, {259, 3, 8}, 2),
                                  {.size = size, .gain = 0.4, .threshold = 20, .frames = 2}));
  }
}

TEST(WalshShrinker, DoesNotDriftOnTheLargestBlock) {
  EXPECT_TRUE(matches_reference(planes_in_time(dotted_plane, {3, 400, 16}, 8),
                                {.size = 16, .gain = 10, .threshold = 0.3, .frames = 8}));
}

TEST(WalshShrinker, RemovesFlickerButKeepsTheMeanOfABlock) {
  std::vector<Plane> recent;
  for (const int level : {102, 98, 101, 99}) recent.emplace_back(PlaneFormat{20, 20, 8}).fill(level);
  Plane grey(recent[0].format());
  grey.fill(100);
  EXPECT_TRUE(planes_agree(shrunk(recent, {.threshold = 20, .frames = 4}), grey));
}

TEST(WalshShrinker, GivesTheSameOnAnyThreadCount) {
  const std::vector<Plane> recent = planes_in_time(noise_plane, {50, 203, 16}, 8);
  for (const auto& [size, frames] : {std::pair{4, 1}, {8, 1}, {16, 1}, {4, 2}, {8, 4}, {16, 8}}) {
    const WalshSettings settings{.size = size, .gain = 0.3, .threshold = 2.1, .frames = frames};
    Plane alone;
    with_threads(1, [&] { alone = shrunk(recent, settings); });
    with_threads(5, [&] { EXPECT_TRUE(planes_agree(shrunk(recent, settings), alone)); });
  }
}

RC_GTEST_PROP(WalshShrinkerProperty, MatchesTheReferenceForAnySizeStrideAndSettings, ()) {
  const int size = *rc::gen::weightedElement<int>({{12, 4}, {5, 8}, {1, 16}});
  const WalshSettings settings{.size = size,
                               .gain = any_between(0, 1000) / 100.0,
                               .threshold = any_between(0, 640) / 10.0,
                               .kernels = any_between(1, size * size * 3 / 2),
                               .frames = 1 << any_between(0, size == 16 ? 1 : 3)};
  const auto result =
      matches_reference(any_planes({any_between(1, 50), any_between(1, 25), any_depth()}, settings.frames), settings);
  if (!result) RC_FAIL(result.message());
}

}  // namespace
}  // namespace whet::test
