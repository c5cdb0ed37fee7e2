#include "light/steadier.h"

#include <gtest/gtest.h>

#include <random>

namespace whet::test {
namespace {

using light::Metering;
using light::Steadier;

Metering shot(unsigned seed, float exposure, float brightness = 1) {
  Metering metering{.needed = {.exposure = exposure}};
  std::mt19937 random(seed);
  for (light::Rgb& cell : metering.colours) cell.fill(brightness * std::uniform_real_distribution(0.05F, 0.4F)(random));
  return metering;
}

class Steadying : public ::testing::Test {
 protected:
  float next(const Metering& metering, int frames = 1) {
    for (int i = 0; i < frames; ++i) steadier.add(metering, seconds += 1 / rate);
    return steadier.steady().needed.exposure;
  }

  Steadier steadier;
  double rate = 30;
  double seconds = 0;
};

TEST_F(Steadying, IsRightAtOnceAndThenMovesOverASecondAtAnyLowerRate) {
  for (const int frames_a_second : {30, 10}) {
    steadier.reset();
    rate = frames_a_second;
    EXPECT_NEAR(next(shot(1, 3)), 3, 1e-4);
    EXPECT_NEAR(next(shot(1, 1), frames_a_second / 2), 2, 1e-3);
    EXPECT_NEAR(next(shot(1, 1), frames_a_second / 2), 1, 1e-3);
  }
}

TEST_F(Steadying, FollowsACutAndBothEndsOfAFlash) {
  next(shot(1, 3), 10);
  EXPECT_NEAR(next(shot(2, 1)), 1, 1e-4);
  next(shot(2, 1), 5);
  EXPECT_NEAR(next(shot(2, 0, 2.4F)), 0, 1e-4);
  EXPECT_NEAR(next(shot(2, 1)), 1, 1e-4);
}

TEST_F(Steadying, TakesNeitherASheetOfPaperNorAQuickPanForACut) {
  next(shot(1, 3), 10);
  Metering paper = shot(1, 0);
  std::fill_n(paper.colours.begin(), paper.colours.size() / 2, light::Rgb{0.9F, 0.9F, 0.9F});
  EXPECT_NEAR(next(paper), 2.9, 1e-3);

  for (unsigned seed = 2; seed < 6; ++seed) next(shot(seed, 3));
  EXPECT_NEAR(next(shot(6, 0)), 2.9, 0.02);
}

TEST_F(Steadying, DoesNotOverexposeWhileTheLightComesUp) {
  for (int frame = 0; frame <= 20; ++frame) {
    const float stops = 0.15F * static_cast<float>(frame);
    EXPECT_NEAR(next(shot(1, 3 - stops, light::signal_gain(stops))), 3 - stops, 0.25);
  }
}

}  // namespace
}  // namespace whet::test
