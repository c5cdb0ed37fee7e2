// Pans that are filmed with a slow shutter and with a quick one.
#include "restore/motion_deblur.h"

#include <cmath>
#include <numbers>

#include "filters/chain_runner.h"
#include "support/damage.h"
#include "support/working_picture.h"

namespace whet::restore {
namespace {

using test::improvement;
using test::luma_of;

constexpr int kWidth = 288, kHeight = 224, kFrames = 7;

class Pan {
 public:
  // The motion is in pixels a frame, and the shutter is open for a share of a frame's time.
  Pan(int across, int down, double open) : across_(across), down_(down), smeared_(scene()) {
    const double angle = std::atan2(down, across) * 180 / std::numbers::pi;
    if (open > 0) smeared_ = test::motion_blurred(scene(), open * std::hypot(across, down), angle);
  }

  Frame frame(int index) const { return {.planes = {test::noisy(view(smeared_, index), 2, index + 1).quantised(8)}}; }
  test::Picture last_truth() const { return view(scene(), kFrames - 1); }

 private:
  static constexpr int kMargin = 12 * kFrames;

  static const test::Picture& scene() {
    static const test::Picture picture =
        test::gaussian_blurred(test::scene_picture(kWidth + 2 * kMargin, kHeight + 2 * kMargin, 5), 0.5);
    return picture;
  }

  test::Picture view(const test::Picture& whole, int index) const {
    test::Picture part(kWidth, kHeight);
    for (int y = 0; y < kHeight; ++y) {
      for (int x = 0; x < kWidth; ++x) part(x, y) = whole(kMargin + across_ * index + x, kMargin + down_ * index + y);
    }
    return part;
  }

  int across_;
  int down_;
  test::Picture smeared_;
};

Shutter shutter_of(const Pan& pan, temporal::RunningMean& frames, ShutterEstimate& estimate) {
  Shutter shutter;
  for (int index = 0; index < kFrames; ++index) {
    frames.add(pan.frame(index));
    shutter = estimate.update(frames);
  }
  return shutter;
}

Shutter shutter_of(const Pan& pan) {
  temporal::RunningMean frames;
  ShutterEstimate estimate;
  return shutter_of(pan, frames, estimate);
}

constexpr std::array<std::array<int, 2>, 5> kMotions{{{6, 0}, {0, -5}, {5, 5}, {-3, 7}, {9, -2}}};

TEST(Shutter, ASlowOneIsMeasuredInEveryDirection) {
  for (const auto [across, down] : kMotions) {
    for (const double open : {0.8, 1.0}) {
      const Shutter shutter = shutter_of(Pan(across, down, open));
      EXPECT_GT(shutter.confidence, 0.9) << across << ", " << down << ", " << open;
      EXPECT_NEAR(shutter.open, open, 0.08) << across << ", " << down;
    }
  }
}

TEST(Shutter, AQuickOneAndAStillSceneAreLeftAlone) {
  for (const auto [across, down] : kMotions) {
    for (const double open : {0.0, 0.3, 0.4, 0.5}) {
      EXPECT_EQ(shutter_of(Pan(across, down, open)).confidence, 0) << across << ", " << down << ", " << open;
    }
  }
  EXPECT_EQ(shutter_of(Pan(0, 0, 0)).confidence, 0);
}

TEST(Shutter, AFrameCountsOnceAndASeekForgets) {
  const Pan pan(6, 2, 0.9);
  temporal::RunningMean frames;
  ShutterEstimate estimate;
  const Shutter first = shutter_of(pan, frames, estimate);
  frames.replace_newest(pan.frame(kFrames - 1));
  EXPECT_EQ(estimate.update(frames).open, first.open);
  frames.reset();
  frames.add(pan.frame(0));
  EXPECT_EQ(estimate.update(frames).confidence, 0);
}

TEST(MotionDeblur, UndoesASmearInEveryDirectionWithEveryInstructionSet) {
  for (const auto [across, down] : kMotions) {
    const Pan pan(across, down, 1);
    temporal::RunningMean frames;
    for (int index = 0; index < kFrames; ++index) frames.add(pan.frame(index));
    test::for_each_simd_level([&] {
      MotionDeblur deblur;
      EXPECT_GT(improvement(luma_of(deblur.run(frames, 1)), luma_of(frames.mean()), pan.last_truth()), 1.5)
          << across << ", " << down;
    });
  }
}

TEST(MotionDeblur, FollowsTheDeblurControl) {
  const Pan pan(4, -5, 1);
  const auto gain_of = [&](std::string_view chain) {
    ChainRunner runner(parse_chain(chain));
    Plane result;
    for (int index = 0; index < kFrames; ++index) result = runner.run(pan.frame(index).planes[0]);
    return improvement(result, pan.frame(kFrames - 1).planes[0], pan.last_truth());
  };
  EXPECT_GT(gain_of("restore"), 2.5);
  EXPECT_GT(gain_of("restore=effort=fast"), 2);
  EXPECT_LT(gain_of("restore=deblur=0"), 0.7);
}

}  // namespace
}  // namespace whet::restore
