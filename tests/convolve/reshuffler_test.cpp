#include "convolve/reshuffle/reshuffler.h"

#include <gmock/gmock.h>

#include <algorithm>
#include <random>

#include "convolve/reshuffle/quantise.h"
#include "support/correlation_reference.h"
#include "support/generators.h"

namespace whet::test {
namespace {

constexpr std::array kAccesses{ReshuffleAccess::kSingleOutput, ReshuffleAccess::kSingleInput};

Plane reshuffled(const std::vector<Plane>& in, const Kernel& kernel, const ReshuffleTerms& terms,
                 const ReshuffleOptions& options) {
  Reshuffler reshuffler;
  reshuffler.prepare(kernel, terms, in[0].depth(), options);
  Plane out(in[0].format());
  reshuffler.run(in, out);
  return out;
}

void expect_exact(const std::vector<Plane>& in, const Kernel& kernel, const ReshuffleTerms& terms = {}) {
  const Plane expected = correlated(in, kernel, terms).quantised(in[0].depth());
  for_each_simd_level([&] {
    for (const ReshuffleAccess access : kAccesses) {
      EXPECT_TRUE(planes_agree(reshuffled(in, kernel, terms, {.access = access}), expected, 1))
          << kernel.width << "x" << kernel.height << " kernel, access " << static_cast<int>(access);
    }
  });
}

TEST(Reshuffler, AgreesWithDirectCorrelationAtAwkwardSizes) {
  const Kernel kernel = quantised(shaped_kernel(KernelShape::kGaussian, 9, 1.5), 6);
  for (const auto& [width, height] : kAwkwardSizes) {
    for (const int depth : {8, 10, 16}) {
      expect_exact({misaligned(noise_plane({width, height, depth}))}, kernel, {.picture = 1.5, .response = -0.5});
    }
  }
}

TEST(Reshuffler, AgreesForEveryShape) {
  const Plane in = scene_picture(70, 30).quantised(8);
  for (std::size_t shape = 0; shape < kKernelShapeNames.size(); ++shape) {
    for (const int levels : {0, 8}) {
      expect_exact({in}, quantised(shaped_kernel(static_cast<KernelShape>(shape), 21, 3.5, 30), levels));
    }
  }
}

TEST(Reshuffler, TilesMeetWithoutASeam) {
  expect_exact({noise_plane({530, 250, 8})},
               {5, 3, {0.1, 0.1, 0.1, 0, 0.2, 0, 0.3, 0.3, -0.2, 0, 0, 0, 0, 0.05, 0.05}});
}

TEST(Reshuffler, NarrowSumsDoNotOverflowOnWhite) {
  for (const int depth : {8, 9, 10, 11, 12}) {
    for (const auto& [width, height] : {std::pair{63, 63}, {kMaxKernelSide, 3}, {1, kMaxKernelSide}}) {
      const std::size_t taps = width * height;
      expect_exact({dotted_plane({35, 5, depth})}, {width, height, std::vector(taps, 0.9 / static_cast<double>(taps))});
    }
  }
}

TEST(Reshuffler, AKernelOfZerosGivesBlack) { expect_exact({noise_plane({20, 10, 8})}, {3, 1, {0, 0, 0}}); }

TEST(Reshuffler, RunsSaveMostAdditionsOfASmoothKernel) {
  Reshuffler reshuffler;
  const Kernel kernel = quantised(shaped_kernel(KernelShape::kGaussian, 21, 3.5), 8);
  reshuffler.prepare(kernel, {}, 8, {.narrow_lanes = false, .sum_runs = false});
  EXPECT_EQ(reshuffler.plan().additions(), 441);
  EXPECT_EQ(reshuffler.plan().groups.size(), 8);
  reshuffler.prepare(kernel, {}, 8);
  EXPECT_LT(reshuffler.plan().additions(), 441 / 3);
}

TEST(Reshuffler, AMirroredKernelIsFolded) {
  Reshuffler reshuffler;
  reshuffler.prepare(shaped_kernel(KernelShape::kGaussian, 7, 1.2), {.picture = 2, .response = -1}, 8);
  // Three pairs of columns, and then seven rows of four.
  EXPECT_EQ(reshuffler.plan().additions(), 3 + 7 * 4);
  EXPECT_EQ(reshuffler.plan().groups.size(), 10);
}

TEST(Reshuffler, FoldedSumsDoNotOverflowOnWhite) {
  // No two neighbours are equal, so only folding pays.
  Kernel kernel{.width = 21, .height = 31};
  for (int tap = 0; tap < kernel.width * kernel.height; ++tap) kernel.taps.push_back((1 + tap % 2) / 1100.0);
  for (const int depth : {8, 11}) expect_exact({dotted_plane({35, 5, depth})}, kernel);
}

TEST(Reshuffler, AgreesOverFramesAtAwkwardSizes) {
  for (const auto& [width, height] : kAwkwardSizes) {
    for (const auto& [depth, frames] : {std::pair{8, kMaxKernelFrames}, {10, 2}, {16, 3}}) {
      const Kernel kernel = quantised(spread_over_frames(shaped_kernel(KernelShape::kGaussian, 7, 1.5), frames), 6);
      expect_exact(planes_in_time(noise_plane, {width, height, depth}, frames), kernel,
                   {.picture = 1.5, .response = -0.5});
    }
  }
}

TEST(Reshuffler, TilesMeetWithoutASeamOverFrames) {
  expect_exact(planes_in_time(noise_plane, {270, 250, 8}, 4),
               spread_over_frames(shaped_kernel(KernelShape::kDisk, 5, 0.8), 4));
}

TEST(Reshuffler, OneMultiplicationServesEveryFrameAndDoesNotOverflow) {
  const Kernel box{5, 5, std::vector(225, 0.9 / 225), kMaxKernelFrames};
  Reshuffler reshuffler;
  reshuffler.prepare(box, {}, 8);
  EXPECT_EQ(reshuffler.plan().groups.size(), 1);
  for (const int depth : {8, 11}) expect_exact(planes_in_time(dotted_plane, {35, 5, depth}, box.frames), box);
}

TEST(Reshuffler, ASliceOfZerosCostsNothing) {
  const Kernel kernel{3, 1, {0, 0, 0, 0.25, 0.25, 0, 0, 0, 0, 0, 0.25, 0.25}, 4};
  Reshuffler reshuffler;
  reshuffler.prepare(kernel, {}, 8);
  EXPECT_THAT(reshuffler.plan().frames, ::testing::ElementsAre(1, 3));
  expect_exact(planes_in_time(noise_plane, {40, 9, 8}, 4), kernel);
  expect_exact(planes_in_time(noise_plane, {40, 9, 8}, 4), kernel, {.picture = 2, .response = -1});
}

TEST(Reshuffler, TheThreadCountChangesNothing) {
  const std::vector<Plane> in = planes_in_time(noise_plane, {600, 300, 16}, 2);
  const Kernel kernel = spread_over_frames(shaped_kernel(KernelShape::kSinc, 7, 1, 20), 2);
  for (const ReshuffleAccess access : kAccesses) {
    Plane alone;
    with_threads(1, [&] { alone = reshuffled(in, kernel, {}, {.access = access}); });
    with_threads(5, [&] { EXPECT_TRUE(planes_agree(reshuffled(in, kernel, {}, {.access = access}), alone)); });
  }
}

// Neighbouring taps tend to be equal, so that there are runs to find.
Kernel random_kernel(int width, int height, int frames, int levels, unsigned seed) {
  std::mt19937 random(seed);
  Kernel kernel{.width = width, .height = height, .frames = frames};
  int level = 1;
  for (int tap = 0; tap < width * height * frames; ++tap) {
    if (random() % 3 == 0) level = static_cast<int>(random() % levels) - levels / 3;
    kernel.taps.push_back(4.0 * level / (levels * width * height * frames));
  }
  return kernel;
}

void mirror_left_half(Kernel& kernel) {
  for (auto row = kernel.taps.begin(); row != kernel.taps.end(); row += kernel.width) {
    std::reverse_copy(row, row + kernel.width / 2, row + kernel.width / 2 + 1);
  }
}

RC_GTEST_PROP(Reshuffler, AgreesForAnyKernelSizeAndStride, ()) {
  const PlaneFormat format{any_between(1, 80), any_between(1, 24), any_depth()};
  const int frames = any_between(0, 1) == 0 ? 1 : any_between(2, 5);
  const std::vector<Plane> in = any_planes(format, frames);
  Kernel kernel = random_kernel(2 * any_between(0, 18) + 1, 2 * any_between(0, 6) + 1, frames, any_between(1, 12),
                                any_between(0, 999));
  if (any_between(0, 1) == 1) mirror_left_half(kernel);
  const ReshuffleTerms terms{.picture = any_between(0, 10) / 10.0, .response = any_between(-10, 10) / 10.0};
  const ReshuffleOptions options{kAccesses.at(any_between(0, 1)), any_between(0, 3) > 0, any_between(0, 3) > 0};
  const Plane expected = correlated(in, kernel, terms).quantised(format.depth);
  for_each_simd_level(
      [&] { RC_ASSERT(static_cast<bool>(planes_agree(reshuffled(in, kernel, terms, options), expected, 1))); });
}

}  // namespace
}  // namespace whet::test
