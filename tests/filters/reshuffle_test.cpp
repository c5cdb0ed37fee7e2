#include <fmt/core.h>
#include <gmock/gmock.h>

#include <algorithm>
#include <cmath>
#include <random>
#include <string>

#include "convolve/reshuffle/quantise.h"
#include "convolve/reshuffle/reshuffler.h"
#include "filters/chain.h"
#include "support/errors.h"
#include "support/filters.h"
#include "support/generators.h"
#include "support/pictures.h"
#include "support/temporary_folder.h"

namespace whet::test {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;

constexpr std::array kAccesses{ReshuffleAccess::kSingleOutput, ReshuffleAccess::kSingleInput};

Picture correlated(const Plane& plane, const Kernel& kernel, const ReshuffleTerms& terms = {}) {
  const Picture in(plane);
  Picture out(in.width(), in.height());
  for (int y = 0; y < in.height(); ++y) {
    for (int x = 0; x < in.width(); ++x) {
      double response = 0;
      for (int row = 0; row < kernel.height; ++row) {
        for (int column = 0; column < kernel.width; ++column) {
          response +=
              kernel.at(column, row) * in.replicating(x + column - kernel.width / 2, y + row - kernel.height / 2);
        }
      }
      out(x, y) = terms.picture * in(x, y) + terms.response * response;
    }
  }
  return out;
}

Plane reshuffled(const Plane& in, const Kernel& kernel, const ReshuffleTerms& terms, const ReshuffleOptions& options) {
  Reshuffler reshuffler;
  reshuffler.prepare(kernel, terms, in.depth(), options);
  Plane out(in.format());
  reshuffler.run(in, out);
  return out;
}

void expect_exact(const Plane& in, const Kernel& kernel, const ReshuffleTerms& terms = {}) {
  const Plane expected = correlated(in, kernel, terms).quantised(in.depth());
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
      expect_exact(misaligned(noise_plane({width, height, depth})), kernel, {.picture = 1.5, .response = -0.5});
    }
  }
}

TEST(Reshuffler, AgreesForEveryShape) {
  const Plane in = scene_picture(70, 30).quantised(8);
  for (std::size_t shape = 0; shape < kKernelShapeNames.size(); ++shape) {
    for (const int levels : {0, 8}) {
      expect_exact(in, quantised(shaped_kernel(static_cast<KernelShape>(shape), 21, 3.5, 30), levels));
    }
  }
}

TEST(Reshuffler, TilesMeetWithoutASeam) {
  expect_exact(noise_plane({530, 250, 8}), {5, 3, {0.1, 0.1, 0.1, 0, 0.2, 0, 0.3, 0.3, -0.2, 0, 0, 0, 0, 0.05, 0.05}});
}

TEST(Reshuffler, NarrowSumsDoNotOverflowOnWhite) {
  for (const int depth : {8, 9, 10, 11, 12}) {
    for (const auto& [width, height] : {std::pair{63, 63}, {kMaxKernelSide, 3}, {1, kMaxKernelSide}}) {
      const std::size_t taps = width * height;
      expect_exact(dotted_plane({35, 5, depth}), {width, height, std::vector(taps, 0.9 / static_cast<double>(taps))});
    }
  }
}

TEST(Reshuffler, AKernelOfZerosGivesBlack) { expect_exact(noise_plane({20, 10, 8}), {3, 1, {0, 0, 0}}); }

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
  for (const int depth : {8, 11}) expect_exact(dotted_plane({35, 5, depth}), kernel);
}

TEST(Reshuffler, TheThreadCountChangesNothing) {
  const Plane in = noise_plane({600, 300, 16});
  const Kernel kernel = shaped_kernel(KernelShape::kSinc, 7, 1, 20);
  for (const ReshuffleAccess access : kAccesses) {
    Plane alone;
    with_threads(1, [&] { alone = reshuffled(in, kernel, {}, {.access = access}); });
    with_threads(5, [&] { EXPECT_TRUE(planes_agree(reshuffled(in, kernel, {}, {.access = access}), alone)); });
  }
}

// Neighbouring taps tend to be equal, so that there are runs to find.
Kernel random_kernel(int width, int height, int levels, unsigned seed) {
  std::mt19937 random(seed);
  Kernel kernel{.width = width, .height = height};
  int level = 1;
  for (int tap = 0; tap < width * height; ++tap) {
    if (random() % 3 == 0) level = static_cast<int>(random() % levels) - levels / 3;
    kernel.taps.push_back(4.0 * level / (levels * width * height));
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
  const Plane in = any_plane(format);
  Kernel kernel =
      random_kernel(2 * any_between(0, 18) + 1, 2 * any_between(0, 6) + 1, any_between(1, 12), any_between(0, 999));
  if (any_between(0, 1) == 1) mirror_left_half(kernel);
  const ReshuffleTerms terms{.picture = any_between(0, 10) / 10.0, .response = any_between(-10, 10) / 10.0};
  const ReshuffleOptions options{kAccesses.at(any_between(0, 1)), any_between(0, 3) > 0, any_between(0, 3) > 0};
  const Plane expected = correlated(in, kernel, terms).quantised(format.depth);
  for_each_simd_level(
      [&] { RC_ASSERT(static_cast<bool>(planes_agree(reshuffled(in, kernel, terms, options), expected, 1))); });
}

TEST(ReshuffleFilter, SharpensAgainstTheKernelDividedByItsSum) {
  const TemporaryFolder folder;
  const std::string file = folder.write("kernel.txt", "1 2 5\n");
  const Plane in = scene_picture(40, 20).quantised(10);
  const Kernel kernel{3, 1, {1, 2, 5}};
  EXPECT_TRUE(planes_agree(filtered(fmt::format("reshuffle=file='{}':gain=2", file), in),
                           correlated(in, kernel, {.picture = 3, .response = -2.0 / 8}).quantised(10), 1));
  EXPECT_TRUE(planes_agree(filtered(fmt::format("reshuffle=file='{}':mode=apply", file), in),
                           correlated(in, kernel).quantised(10)));
}

TEST(ReshuffleFilter, AddsTheResponseOfAKernelThatSumsToZero) {
  const Plane in = scene_picture(40, 20).quantised(8);
  const Kernel kernel = quantised(shaped_kernel(KernelShape::kGabor, 9, 1.5, 45), 16);
  EXPECT_TRUE(planes_agree(filtered("reshuffle=shape=gabor:angle=45:gain=3:access=input", in),
                           correlated(in, kernel, {.picture = 1, .response = 3}).quantised(8), 1));
}

TEST(ReshuffleFilter, NoGainChangesNothing) {
  for (const int depth : {8, 16}) {
    const Plane in = noise_plane({70, 9, depth});
    EXPECT_TRUE(planes_agree(filtered("reshuffle=gain=0", in), in));
  }
}

TEST(ReshuffleFilter, ReportsAndDrawsTheQuantisedKernel) {
  EXPECT_THAT(prepared("reshuffle=size=21:levels=8", {8, 8})->summary(),
              HasSubstr("8 distinct coefficients in 441 taps, redundancy 98.2%, predicted saving 40.3%"));
  const TemporaryFolder folder;
  const Stage stage = parse_chain(fmt::format("reshuffle=levels=1:file='{}'", folder.write("k", "1 0 3"))).front();
  const auto drawn = std::get<KernelIllustration>(stage.filter->illustrate(stage.settings, {}, {}));
  EXPECT_EQ(drawn.width, 3);
  EXPECT_THAT(drawn.coefficients, ElementsAre(2, 0, 2));
}

TEST(ReshuffleFilter, NamesAMissingFile) {
  EXPECT_THAT([] { prepared("reshuffle=file=absent.txt", {8, 8}); }, fails_with("absent.txt"));
}

}  // namespace
}  // namespace whet::test
