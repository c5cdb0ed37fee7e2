// The filter as a user meets it: what it improves, and what it must leave alone.
#include <gmock/gmock.h>

#include "filters/chain_runner.h"
#include "restore/damage.h"

namespace whet {
namespace {

using test::gaussian_blurred;
using test::improvement;
using test::noisy;
using test::Picture;
using test::planes_agree;

const Picture& scene() {
  static const Picture picture = test::scene_picture(288, 224, 2);
  return picture;
}

Plane soft_scene(double blur = 1.3, int depth = 8) {
  return noisy(gaussian_blurred(scene(), blur), 1.5).quantised(depth);
}

Plane restored(const Plane& plane, std::string_view chain = "restore") {
  return ChainRunner(parse_chain(chain)).run(plane);
}

double gain_on(const Picture& damaged, int depth = 8) {
  const Plane plane = damaged.quantised(depth);
  return improvement(restored(plane), plane, scene());
}

// Rows of one-pixel strokes, like small print.
Plane print(int width, int height) {
  const Plane strokes = test::noise_plane({.width = width, .height = height});
  Plane page(strokes.format());
  for (int y = 0; y < height; ++y) {
    for (int x = 0; x < width; ++x) {
      const bool upright = x % 3 == 0 && strokes.at(x, y / 4 * 4) < 128;
      const bool level = y % 4 == 0 && strokes.at(x / 3 * 3, y) > 170;
      page.set(x, y, y % 14 < 9 && x % 40 < 34 && (upright || level) ? 30 : 235);
    }
  }
  return page;
}

TEST(Restore, UndoesEveryKindOfBlurAndNoise) {
  for (const int depth : {8, 10, 16}) EXPECT_GT(gain_on(noisy(gaussian_blurred(scene(), 1.3), 1.5), depth), 2);
  EXPECT_GT(gain_on(noisy(test::defocused(scene(), 3), 1.5)), 2);
  for (const double angle : {0, 30, 90, 125})
    EXPECT_GT(gain_on(noisy(test::motion_blurred(scene(), 6, angle), 1.5)), 2);
  EXPECT_GT(gain_on(noisy(scene(), 12)), 2.5);
}

TEST(Restore, LeavesSharpPicturesAndPrintExactlyAsTheyAre) {
  for (const Plane& plane : {scene().quantised(8), scene().quantised(10), print(288, 224)}) {
    EXPECT_TRUE(planes_agree(restored(plane), plane));
  }
}

TEST(Restore, DoesNotHarmASharpSubjectOnASoftBackground) {
  Plane truth = gaussian_blurred(scene(), 2.5).quantised(8);
  const Rect subject{.x = 90, .y = 60, .width = 110, .height = 110};
  truth.crop(subject).copy_from(scene().quantised(8).crop(subject));
  const Plane damaged = noisy(Picture(truth), 2).quantised(8);
  EXPECT_GT(improvement(restored(damaged), damaged, Picture(truth)), -0.1);
}

TEST(Restore, LeavesFlatFramesAndTinyPicturesAlone) {
  Plane flat({.width = 96, .height = 64});
  for (const int level : {0, 16, 128, 255}) {
    flat.fill(level);
    EXPECT_TRUE(planes_agree(restored(flat), flat));
  }
  const Plane tiny = test::noise_plane({.width = 200, .height = 31});
  EXPECT_TRUE(planes_agree(restored(tiny), tiny));
}

TEST(Restore, RestoresInsideBarsAsIfTheyWereNotThere) {
  const Rect picture{.x = 16, .y = 40, .width = scene().width(), .height = scene().height()};
  Plane boxed({.width = picture.width + 32, .height = picture.height + 80});
  boxed.fill(16);
  Plane expected = boxed.clone();
  boxed.crop(picture).copy_from(soft_scene());
  expected.crop(picture).copy_from(restored(soft_scene()));
  EXPECT_TRUE(planes_agree(restored(boxed), expected));
}

TEST(Restore, GainScalesTheEffect) {
  const Plane soft = soft_scene();
  EXPECT_TRUE(planes_agree(restored(soft, "restore=gain=0"), soft));
  const auto change_over_full = [&](std::string_view chain) {
    return improvement(restored(soft), restored(soft, chain), Picture(soft));
  };
  EXPECT_NEAR(change_over_full("restore=gain=0.5"), -6, 0.5);
  EXPECT_NEAR(change_over_full("restore=gain=2"), 6, 1);
}

TEST(Restore, TakesBlurAndNoiseByHand) {
  const Plane soft = soft_scene();
  const auto gain_with = [&](std::string_view chain) { return improvement(restored(soft, chain), soft, scene()); };
  EXPECT_GT(gain_with("restore=blur=1.3:noise=1.5"), 2);
  EXPECT_GT(gain_with("restore=blur=1.3"), gain_with("restore=blur=0.6") + 0.5);
  EXPECT_GT(gain_with("restore=noise=1.5"), gain_with("restore=noise=20") + 0.5);
  EXPECT_TRUE(planes_agree(restored(soft, "restore=blur=0:noise=0"), soft));
}

TEST(Restore, ForgetsEarlierFramesOnASeekAndSaysWhatItMeasured) {
  ChainRunner runner(parse_chain("restore"));
  runner.run(soft_scene(1.35));
  EXPECT_THAT(runner.reports().front().summary, testing::MatchesRegex("measured blur 1\\.. px, noise 1\\.."));
  runner.restart();
  EXPECT_TRUE(planes_agree(runner.run(soft_scene()), restored(soft_scene())));
}

TEST(Restore, StaysInRangeOnAnySizeAndContent) {
  for (const auto [width, height] : test::kAwkwardSizes) {
    for (const Plane& plane : test::test_planes({.width = width, .height = height, .depth = 10})) {
      for (const auto* chain : {"restore", "restore=gain=10:blur=3:noise=0"}) {
        const Plane result = restored(test::misaligned(plane), chain);
        EXPECT_TRUE(planes_agree(Picture(result).quantised(10), result));
      }
    }
  }
}

}  // namespace
}  // namespace whet
