// Which blocks count as still: most of a noisy scene that stands, and none that has changed.
#include "temporal/stillness.h"

#include <algorithm>
#include <functional>

#include "support/damage.h"

namespace whet::temporal {
namespace {

constexpr int kWidth = 320, kHeight = 384, kSettling = 20;

class StillnessTest : public testing::Test {
 protected:
  void film(int count, double noise = 3, float turns = 1) {
    for (int n = 0; n < count; ++n) {
      frames_.add({.planes = {test::noisy(scene_, noise, ++seed_).quantised(8)}});
      stillness_.update(frames_, frames_.mean(), turns);
    }
  }

  void change_block(int across, int down, const std::function<double(int, int)>& by) {
    for (int y = 0; y < kBlock; ++y) {
      for (int x = 0; x < kBlock; ++x) scene_(across * kBlock + x, down * kBlock + y) += by(x, y);
    }
  }

  test::Picture scene_ = test::gaussian_blurred(test::scene_picture(kWidth, kHeight, 3), 1);
  RunningMean frames_;
  Stillness stillness_;
  unsigned seed_ = 0;
};

TEST_F(StillnessTest, NoiseIsNoChange) {
  film(1);
  EXPECT_EQ(stillness_.still_share(), 0);
  film(kSettling);
  EXPECT_GT(stillness_.still_share(), 0.85);
}

TEST_F(StillnessTest, NorIsItInBlocksThatOverhangThePicture) {
  scene_ = test::gaussian_blurred(test::scene_picture(kWidth - kBlock / 2, kHeight - kBlock / 2, 3), 1);
  film(2 * kSettling);
  int changed = 0;
  for (int x = 0; x < kWidth / kBlock; ++x) changed += stillness_.changed(x, kHeight / kBlock - 1) ? 1 : 0;
  for (int y = 0; y < kHeight / kBlock; ++y) changed += stillness_.changed(kWidth / kBlock - 1, y) ? 1 : 0;
  EXPECT_LE(changed, 8);
}

TEST_F(StillnessTest, ARepeatedFrameIsStill) {
  film(4, 0);
  EXPECT_GT(stillness_.still_share(), 0.9);
}

TEST_F(StillnessTest, APointOfLightAndAFineTextureAreChanges) {
  film(kSettling);
  change_block(3, 4, [](int x, int y) { return x == 5 && y == 9 ? 90 : 0; });
  change_block(9, 6, [](int x, int y) { return (x + y) % 2 == 0 ? 12 : -12; });
  film(1);
  EXPECT_FALSE(stillness_.still(3, 4));
  EXPECT_FALSE(stillness_.still(9, 6));
  EXPECT_GT(stillness_.still_share(), 0.8);
}

TEST_F(StillnessTest, ASlowDriftAddsUpToAChange) {
  film(kSettling);
  int changes = 0;
  for (int n = 0; n < Stillness::kBands; ++n) {
    change_block(7, 7, [](int /*x*/, int /*y*/) { return 0.25; });
    film(1);
    changes += stillness_.still(7, 7) ? 0 : 1;
  }
  EXPECT_GE(changes, 4);
}

TEST_F(StillnessTest, NoiseSeldomMarksABlockAlone) {
  film(2 * kSettling);
  int alone = 0;
  for (int n = 0; n < Stillness::kBands; ++n) {
    film(1);
    for (int y = 0; y < kHeight / kBlock; ++y) {
      for (int x = 1; x + 1 < kWidth / kBlock; ++x) {
        alone += stillness_.still(x - 1, y) && !stillness_.still(x, y) && stillness_.still(x + 1, y) ? 1 : 0;
      }
    }
  }
  EXPECT_LT(alone, 20);
}

TEST_F(StillnessTest, EveryBlockHasOneTurnAtAnyPace) {
  film(4, 0);
  for (const float at_once : {1.0F, 4.0F, 0.5F}) {
    std::vector<int> turns(kHeight / kBlock);
    for (int n = 0; n < static_cast<int>(Stillness::kBands / at_once); ++n) {
      film(1, 0, at_once);
      for (int y = 0; y < std::ssize(turns); ++y) turns[y] += stillness_.still(2, y) ? 0 : 1;
    }
    EXPECT_EQ(std::ranges::count(turns, 1), std::ssize(turns)) << at_once;
  }
}

TEST_F(StillnessTest, NothingIsStillAfterAFrameThatItMissed) {
  film(4, 0);
  frames_.add({.planes = {scene_.quantised(8)}});
  film(1, 0);
  EXPECT_EQ(stillness_.still_share(), 0);
}

}  // namespace
}  // namespace whet::temporal
