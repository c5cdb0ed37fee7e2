// The filter as a user meets it: what it improves, and what it must leave alone.
#include <gmock/gmock.h>

#include <array>
#include <cmath>

#include "filters/chain_runner.h"
#include "restore/restorer.h"
#include "support/damage.h"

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

// The root mean square of the steps from each sample to the next.
double crispness(const Plane& plane) {
  double sum = 0;
  for (int y = 0; y < plane.height(); ++y) {
    for (int x = 1; x < plane.width(); ++x) sum += std::pow(plane.at(x, y) - plane.at(x - 1, y), 2);
  }
  return std::sqrt(sum / (plane.width() * plane.height()));
}

TEST(Restore, UndoesEveryKindOfBlurAndNoise) {
  for (const int depth : {8, 10, 16}) EXPECT_GT(gain_on(noisy(gaussian_blurred(scene(), 1.3), 1.5), depth), 2);
  EXPECT_GT(gain_on(noisy(test::defocused(scene(), 3), 1.5)), 1.5);
  EXPECT_GT(gain_on(noisy(gaussian_blurred(scene(), 4), 1)), 1);

  EXPECT_GT(gain_on(noisy(scene(), 12)), 2.5);
  EXPECT_GT(improvement(restored(soft_scene(), "restore=effort=fast"), soft_scene(), scene()), 1.5);
}

TEST(Restore, DoesNotWorsenShake) {
  for (const double angle : {0, 30, 90, 125})
    EXPECT_GT(gain_on(noisy(test::motion_blurred(scene(), 6, angle), 1.5)), 0);
}

TEST(Restore, DrawsNoLineAlongThePicturesEdges) {
  Picture wall(96, 64);
  for (int at = 0; at < 96 * 64; ++at) wall(at % 96, at / 96) = 200;
  const Plane in = noisy(wall, 0.5).quantised(8);
  for (const auto* chain : {"restore", "restore=effort=fast"}) {
    // The outermost pixels keep their noise, so each row and column is taken as a whole.
    const Plane out = restored(in, chain);
    std::array<double, 96 + 64> offsets{};
    for (int at = 0; at < 96 * 64; ++at) {
      const double offset = out.at(at % 96, at / 96) - 200;
      offsets.at(at % 96) += offset / 64;
      offsets.at(96 + at / 96) += offset / 96;
    }
    for (const double offset : offsets) EXPECT_LT(std::abs(offset), 0.3) << chain;
    EXPECT_TRUE(planes_agree(out, wall.quantised(8), 3)) << chain;
  }
}

TEST(Restore, BarelyTouchesSharpPicturesAndPrint) {
  for (const Plane& plane : {scene().quantised(8), print(288, 224)}) {
    const Plane faintly_noisy = noisy(Picture(plane), 3).quantised(8);
    EXPECT_GT(improvement(restored(plane), faintly_noisy, Picture(plane)), 0);
  }
}

TEST(Restore, LeavesFlatFramesFlat) {
  Plane flat({.width = 96, .height = 64});
  for (const int level : {0, 16, 128, 235, 255}) {
    flat.fill(level);
    EXPECT_TRUE(planes_agree(restored(flat, "restore=definition=1"), flat)) << level;
  }
}

TEST(Restore, ACaptionOrABarDoesNotSwitchItOff) {
  const Rect rest{.width = scene().width(), .height = 170}, strip{.y = 184, .width = scene().width(), .height = 40};
  const Picture truth(scene().quantised(16).crop(rest));
  const auto gain_above = [&](const Plane& plane) {
    return improvement(restored(plane).crop(rest), plane.crop(rest), truth);
  };
  Plane captioned = soft_scene(), barred = soft_scene();
  captioned.crop(strip).copy_from(print(strip.width, strip.height));
  barred.crop(strip).fill(16);
  EXPECT_GT(gain_above(captioned), 2);
  EXPECT_GT(gain_above(barred), 0.85 * gain_above(soft_scene()));
}

TEST(Restore, ACutOutGainsAsMuchAsTheWholePicture) {
  const Rect visible{.x = 64, .y = 32, .width = 160, .height = 160},
      inside{.x = 76, .y = 44, .width = 136, .height = 136};
  const Picture truth(scene().quantised(16).crop(inside));
  Frame frame{.planes = {soft_scene()}};
  const auto gain = [&] {
    const Plane result = ChainRunner(parse_chain("restore")).run(frame).planes[0];
    return improvement(result.crop(inside), frame.planes[0].crop(inside), truth);
  };
  const double whole = gain();
  frame.alpha = Plane(frame.planes[0].format());
  frame.alpha.fill(0);
  frame.alpha.crop(visible).fill(255);
  EXPECT_GT(gain(), 0.85 * whole);
}

TEST(Restore, AGentleSlopeGetsNoBands) {
  Picture sky(256, 128);
  for (int y = 0; y < sky.height(); ++y) {
    for (int x = 0; x < sky.width(); ++x) sky(x, y) = 70 + y / 50.0;
  }
  ChainRunner runner(parse_chain("restore"));
  Plane result;
  for (unsigned seed = 0; seed < 10; ++seed) result = runner.run(noisy(sky, 1, seed).quantised(8));
  double error = 0;
  for (int y = 0; y < sky.height(); ++y) {
    double sum = 0;
    for (int x = 0; x < sky.width(); ++x) sum += result.at(x, y) - sky(x, y);
    error += std::abs(sum) / (sky.width() * sky.height());
  }
  EXPECT_LT(error, 0.13);  // plain rounding gives 0.25
}

TEST(Restore, GivesMoreBitsOfTheSamePictureWhenAsked) {
  const Frame frame{.planes = {soft_scene()}};
  restore::Restorer restorer;
  restorer.frames().add(frame);
  const restore::Model& model = restore::trained_model(restore::Task::kRestore, restore::Effort::kFast);
  const Plane plain = restorer.restore(frame, model, {}).planes[0];
  const Plane deep = restorer.restore(frame, model, {.least_depth = 12}).planes[0];
  ASSERT_EQ(deep.depth(), 12);
  EXPECT_TRUE(planes_agree(Picture(deep).quantised(8), plain, 1));
  EXPECT_FALSE(planes_agree(Picture(plain).quantised(12), deep, 4));
}

TEST(Restore, LessGainScalesTheChangeAndMoreAlwaysSharpens) {
  const Plane soft = soft_scene();
  EXPECT_TRUE(planes_agree(restored(soft, "restore=gain=0:definition=1"), soft));
  EXPECT_NEAR(improvement(restored(soft), restored(soft, "restore=gain=0.5"), Picture(soft)), -6, 0.5);
  for (const Plane& plane : {soft, scene().quantised(8)}) {
    double last = 0;
    for (const auto* gain : {"1", "1.5", "2", "4", "10"}) {
      const double now = crispness(restored(plane, std::string("restore=gain=") + gain));
      EXPECT_GT(now, 1.02 * last) << gain;
      last = now;
    }
  }
}

TEST(Restore, DefinitionSteepensAnEdgeWithoutAHalo) {
  Picture edge(128, 96);
  for (int y = 0; y < edge.height(); ++y) {
    for (int x = 0; x < edge.width(); ++x) edge(x, y) = 3 * x + y < 240 ? 60 : 180;
  }
  const Plane soft = gaussian_blurred(edge, 1.5).quantised(8);
  const Plane defined = restored(soft, "restore=blur=0:noise=0:definition=2");
  EXPECT_GT(crispness(defined), 1.15 * crispness(soft));
  Plane middle(soft.format());
  middle.fill(120);
  EXPECT_TRUE(planes_agree(defined, middle, 63));
}

TEST(Restore, DeblurringAndDenoisingTurnApart) {
  const Picture soft = gaussian_blurred(scene(), 1.3);
  const Plane in = noisy(soft, 4).quantised(8), clean = restored(in, "restore=deblur=0");
  EXPECT_GT(improvement(clean, in, soft), 3);
  EXPECT_GT(improvement(clean, restored(in), soft), 3);
  EXPECT_GT(crispness(restored(in, "restore=deblur=2")), 1.2 * crispness(restored(in)));
  EXPECT_TRUE(planes_agree(restored(in, "restore=deblur=0:denoise=0"), in));

  // With the grain left in, the picture is sharpened by just as much.
  Picture sharpened(in);
  const Plane both = restored(in);
  for (int y = 0; y < in.height(); ++y) {
    for (int x = 0; x < in.width(); ++x) sharpened(x, y) += both.at(x, y) - clean.at(x, y);
  }
  EXPECT_GT(improvement(restored(in, "restore=denoise=0"), in, sharpened), 10);
}

TEST(Restore, LeavesACodeOfSquaresAlone) {
  const Plane cells = test::noise_plane({.width = 48, .height = 48});
  Plane code({.width = 192, .height = 192});
  for (int y = 0; y < code.height(); ++y) {
    for (int x = 0; x < code.width(); ++x) code.set(x, y, cells.at(x / 4, y / 4) < 128 ? 16 : 235);
  }
  for (const auto* chain : {"restore", "restore=effort=fast"}) {
    EXPECT_GT(improvement(restored(code, chain), noisy(Picture(code), 5).quantised(8), Picture(code)), 0) << chain;
  }
}

TEST(Restore, TakesBlurAndNoiseByHand) {
  const Plane soft = soft_scene();
  const auto gain_with = [&](std::string_view chain) { return improvement(restored(soft, chain), soft, scene()); };
  EXPECT_GT(gain_with("restore=blur=1.3:noise=1.5"), 2);
  EXPECT_GT(gain_with("restore=blur=1.3"), gain_with("restore=blur=0.6") + 0.5);
  EXPECT_GT(crispness(restored(soft, "restore=noise=1.5")), 1.03 * crispness(restored(soft, "restore=noise=20")));
  EXPECT_TRUE(planes_agree(restored(soft, "restore=blur=0:noise=0"), soft));
}

TEST(Restore, ToldOfNoDamageItLeavesEvenFineColourAlone) {
  Frame frame{.channels = Channels::kRgb};
  for (int plane = 0; plane < 3; ++plane) frame.planes.at(plane) = noisy(scene(), 8, plane + 1).quantised(8);
  const Frame result = ChainRunner(parse_chain("restore=blur=0:noise=0")).run(frame);
  for (int plane = 0; plane < 3; ++plane) EXPECT_TRUE(planes_agree(result.planes.at(plane), frame.planes.at(plane)));
}

TEST(Restore, ForgetsEarlierFramesOnASeekAndSaysWhatItMeasured) {
  ChainRunner runner(parse_chain("restore"));
  runner.run(soft_scene(1.35));
  EXPECT_THAT(runner.reports().front().summary,
              testing::MatchesRegex("measured blur 1\\.. px, grain and compression [12]\\.."));
  runner.restart();
  EXPECT_TRUE(planes_agree(runner.run(soft_scene()), restored(soft_scene())));
}

TEST(Restore, RunningAFrameAgainGivesTheSamePicture) {
  ChainRunner runner(parse_chain("restore"));
  for (unsigned seed = 0; seed < 4; ++seed) {
    const Frame frame{.planes = {noisy(gaussian_blurred(scene(), 1 + 0.1 * seed), 3, seed).quantised(8)}};
    const Plane first = runner.run(frame).planes[0];
    EXPECT_TRUE(planes_agree(runner.run(frame, {.step = Step::kSame}).planes[0], first)) << seed;
  }
}

TEST(Restore, StepsDownOnlyWhenAutomaticAndShortOfTimeAndSaysSo) {
  const Frame frame{.planes = {soft_scene()}};
  const auto run = [&](const char* chain, std::optional<double> seconds) {
    ChainRunner runner(parse_chain(chain));
    const Plane result = runner.run(frame, {.seconds_available = seconds}).planes[0];
    return std::pair(result, runner.reports().front().summary);
  };
  const auto [hurried, summary] = run("restore", 1e-9);
  EXPECT_TRUE(planes_agree(hurried, run("restore=effort=fast", {}).first));
  EXPECT_THAT(summary, testing::HasSubstr("stepped down to fast"));
  EXPECT_TRUE(planes_agree(run("restore", {}).first, run("restore=effort=best", 1e-9).first));
  EXPECT_FALSE(planes_agree(run("restore", {}).first, hurried));
}

}  // namespace
}  // namespace whet
