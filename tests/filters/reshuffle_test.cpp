#include <fmt/core.h>
#include <gmock/gmock.h>

#include <string>

#include "convolve/reshuffle/quantise.h"
#include "filters/chain.h"
#include "support/correlation_reference.h"
#include "support/errors.h"
#include "support/filters.h"
#include "support/pictures.h"
#include "support/temporary_folder.h"

namespace whet::test {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;

TEST(ReshuffleFilter, SharpensAgainstTheKernelDividedByItsSum) {
  const TemporaryFolder folder;
  const std::string file = folder.write("kernel.txt", "1 2 5\n");
  const Plane in = scene_picture(40, 20).quantised(10);
  const Kernel kernel{3, 1, {1, 2, 5}};
  EXPECT_TRUE(planes_agree(filtered(fmt::format("reshuffle=file='{}':gain=2", file), in),
                           correlated({in}, kernel, {.picture = 3, .response = -2.0 / 8}).quantised(10), 1));
  EXPECT_TRUE(planes_agree(filtered(fmt::format("reshuffle=file='{}':mode=apply", file), in),
                           correlated({in}, kernel).quantised(10)));
}

TEST(ReshuffleFilter, AddsTheResponseOfAKernelThatSumsToZero) {
  const Plane in = scene_picture(40, 20).quantised(8);
  const Kernel kernel = quantised(shaped_kernel(KernelShape::kGabor, 9, 1.5, 45), 16);
  EXPECT_TRUE(planes_agree(filtered("reshuffle=shape=gabor:angle=45:gain=3:access=input", in),
                           correlated({in}, kernel, {.picture = 1, .response = 3}).quantised(8), 1));
}

TEST(ReshuffleFilter, SpansFramesByItsParameterOrItsFile) {
  const TemporaryFolder folder;
  const std::string flat = folder.write("flat.txt", "1 2 3\n");
  const std::string sliced = folder.write("sliced.txt", "3 6 9\n---\n2 4 6\n---\n1 2 3\n");
  const Kernel volume{3, 1, {3, 6, 9, 2, 4, 6, 1, 2, 3}, 3};
  for (const std::string& chain :
       {fmt::format("reshuffle=file='{}':frames=3", flat), fmt::format("reshuffle=file='{}'", sliced),
        fmt::format("reshuffle=file='{}':frames=2:access=input", sliced)}) {
    EXPECT_EQ(frames_needed(parse_chain(chain)), 2) << chain;
    ChainRunner runner(parse_chain(chain));
    std::vector<Plane> recent;
    for (unsigned frame = 1; frame < 5; ++frame) {
      const Plane in = scene_picture(40, 20, frame).quantised(8);
      recent.insert(recent.begin(), frame == 1 ? 3 : 1, in);
      EXPECT_TRUE(planes_agree(runner.run(in),
                               correlated(recent, volume, {.picture = 2, .response = -1.0 / 36}).quantised(8), 1))
          << chain;
    }
  }
}

TEST(ReshuffleFilter, RefusesAFileThatGrewAfterItsHistoryWasAskedFor) {
  const TemporaryFolder folder;
  ChainRunner runner(parse_chain(fmt::format("reshuffle=file='{}'", folder.write("k", "1"))));
  runner.run(noise_plane({8, 8}));
  folder.write("k", "1\n---\n1");
  EXPECT_THAT([&] { runner.run(noise_plane({9, 9})); }, fails_with("gained slices"));
}

TEST(ReshuffleFilter, DrawsSlicesSideBySide) {
  const TemporaryFolder folder;
  const Stage stage =
      parse_chain(fmt::format("reshuffle=file='{}'", folder.write("k", "1\n2\n3\n---\n4\n5\n6"))).front();
  const auto drawn = std::get<KernelIllustration>(stage.filter->illustrate(stage.settings, {}, {}));
  EXPECT_EQ(drawn.width, 3);
  EXPECT_THAT(drawn.coefficients, ElementsAre(1, 0, 4, 2, 0, 5, 3, 0, 6));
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
