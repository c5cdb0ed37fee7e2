// The mean over time: what it gains where it can follow, and that it leaves nothing behind where it cannot.
#include "temporal/running_mean.h"

#include <cmath>

#include "support/damage.h"
#include "support/working_picture.h"

namespace whet::temporal {
namespace {

using test::luma_of;

constexpr int kWidth = 160, kHeight = 112;

const test::Picture& wide_scene() {
  static const test::Picture picture = test::gaussian_blurred(test::scene_picture(2 * 400, 2 * 240, 3), 2);
  return picture;
}

// The position is in half pixels.
test::Picture view(int left, int top) {
  test::Picture picture(kWidth, kHeight);
  for (int y = 0; y < kHeight; ++y) {
    for (int x = 0; x < kWidth; ++x) picture(x, y) = wide_scene()(left + 2 * x, top + 2 * y);
  }
  return picture;
}

Frame filmed(const test::Picture& picture, double noise, int seed) {
  return {.planes = {test::noisy(picture, noise, seed).quantised(8)}};
}

TEST(RunningMean, RemovesNoiseFromStillSlowAndFastScenes) {
  for (const auto& [across, down, least] : {std::tuple(0, 0, 8.0), {1, 0, 6.0}, {-3, 5, 5.0}, {26, -7, 3.0}}) {
    RunningMean frames;
    for (int n = 0; n < 12; ++n) frames.add(filmed(view(100 + across * n, 100 + down * n), 6, n));
    EXPECT_GT(
        test::improvement(luma_of(frames.mean()), luma_of(frames.frame()), view(100 + across * 11, 100 + down * 11)),
        least)
        << across << ", " << down;
  }
}

TEST(RunningMean, DoesNotChaseCoarseNoiseInAStillScene) {
  RunningMean frames;
  int moved = 0;
  for (int n = 0; n < 24; ++n) {
    frames.add({.planes = {test::gaussian_blurred(test::noisy(view(100, 100), 16, n), 0.8).quantised(8)}});
    for (int at = 0; at < kWidth * kHeight / (kBlock * kBlock) && n >= 14; ++at) {
      moved += frames.matches().row(at / (kWidth / kBlock))[at % (kWidth / kBlock)].motion == Motion() ? 0 : 1;
    }
  }
  EXPECT_LT(moved, 100) << "of 700";
}

TEST(RunningMean, KeepsNothingOfTheSceneBeforeACut) {
  for (const int length : {1, 8}) {
    RunningMean frames;
    for (int n = 0; n < length; ++n) frames.add(filmed(view(0, 0), 3, n));
    frames.add(filmed(view(450, 230), 3, 99));
    EXPECT_GT(test::improvement(luma_of(frames.mean()), luma_of(frames.frame()), view(450, 230)), -0.3) << length;
  }
}

// With its contrast multiplied, about black.
test::Picture lit(test::Picture picture, double light) {
  for (int y = 0; y < kHeight; ++y) {
    for (int x = 0; x < kWidth; ++x) picture(x, y) = 16 + light * picture(x, y);
  }
  return picture;
}

double brightness(const Picture& picture) {
  const test::Picture luma(luma_of(picture));
  double sum = 0;
  for (int at = 0; at < kWidth * kHeight; ++at) sum += luma(at % kWidth, at / kWidth);
  return sum / (kWidth * kHeight);
}

TEST(RunningMean, FollowsAFadeAndAHuntingExposureAndStillCleans) {
  for (const bool fades : {true, false}) {
    RunningMean frames;
    test::Picture truth = view(0, 0);
    for (int n = 0; n < 20; ++n) {
      truth = lit(view(0, 0), fades ? 0.8 - 0.02 * std::max(n - 6, 0) : 0.7 + 0.03 * std::sin(n));
      frames.add(filmed(truth, 4, n));
      EXPECT_NEAR(brightness(frames.mean()), brightness(frames.frame()), 0.5) << fades << ", frame " << n;
    }
    EXPECT_GT(test::improvement(luma_of(frames.mean()), luma_of(frames.frame()), truth), 4) << fades;
  }
}

TEST(RunningMean, NoticesACutBetweenDarkShots) {
  RunningMean frames;
  for (int n = 0; n < 10; ++n) frames.add(filmed(lit(view(0, 0), 0.15), 4, n));
  frames.add(filmed(lit(view(450, 230), 0.15), 4, 99));
  EXPECT_TRUE(test::planes_agree(luma_of(frames.mean()), luma_of(frames.frame())));
}

TEST(RunningMean, AHeldFrameStaysAsCleanAsItWas) {
  RunningMean frames;
  for (int n = 0; n < 10; ++n) frames.add(filmed(view(n, 0), 6, n));
  const Plane before = luma_of(frames.mean());
  const Mismatch noise = frames.noise();
  for (int n = 0; n < 20; ++n) frames.add(filmed(view(9, 0), 6, 9));
  EXPECT_EQ(frames.noise(), noise);
  EXPECT_GT(test::improvement(luma_of(frames.mean()), before, view(9, 0)), -0.1);
}

TEST(RunningMean, AFaintQuickObjectLeavesNoTrail) {
  RunningMean frames;
  for (int n = 0; n < 8; ++n) {
    test::Picture picture(kWidth, kHeight);
    for (int y = 0; y < kHeight; ++y) {
      for (int x = 0; x < kWidth; ++x) picture(x, y) = std::hypot(x - 10 - 19 * n, y - 50) < 7 ? 116 : 100;
    }
    frames.add(filmed(picture, 4, n));
  }
  const test::Picture mean(luma_of(frames.mean()));
  const auto level_around = [&](int centre) {
    double sum = 0;
    for (int at = 0; at < 49; ++at) sum += mean(centre + at % 7 - 3, 50 + at / 7 - 3);
    return sum / 49;
  };
  EXPECT_GT(level_around(10 + 19 * 7), 113);
  EXPECT_LT(level_around(10 + 19 * 6), 102);
}

TEST(RunningMean, ReplacingTheNewestFrameLeavesNoTraceOfIt) {
  RunningMean straight, revised;
  for (int n = 0; n < 4; ++n) {
    const Frame frame = filmed(view(3 * n, 0), 4, n);
    straight.add(frame);
    revised.add(filmed(view(300, 200), 20, n));
    revised.replace_newest(frame);
    EXPECT_TRUE(test::planes_agree(luma_of(revised.mean()), luma_of(straight.mean()))) << n;
  }
}

}  // namespace
}  // namespace whet::temporal
