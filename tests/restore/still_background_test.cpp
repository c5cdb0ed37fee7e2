// A call's still background: with less worked out, the picture is nearly as good as with all worked out afresh.
#include <gtest/gtest.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "core/parallel.h"
#include "restore/restorer.h"
#include "support/damage.h"

namespace whet::restore {
namespace {

constexpr int kWidth = 384, kHeight = 256, kLength = 30;

test::Picture scene_at(int number) {
  static const test::Picture room = test::scene_picture(kWidth, kHeight, 2), person = test::scene_picture(96, 96, 5);
  test::Picture scene = room;
  for (int y = 0; y < person.height(); ++y) {
    for (int x = 0; x < person.width(); ++x) scene(x + 40 + 3 * number, y + 120) = person(x, y);
  }
  return scene;
}

const std::vector<Frame>& call() {
  static const std::vector<Frame> frames = [] {
    std::vector<Frame> made(kLength);
    for (int n = 0; n < kLength; ++n) {
      made[n].planes[0] = test::noisy(test::gaussian_blurred(scene_at(n), 1), 3, n).quantised(8);
    }
    return made;
  }();
  return frames;
}

const Model& best() { return trained_model(Task::kRestore, Effort::kBest); }

// The last frame. Those before `first` go through the mean alone, as after a seek.
Plane last_of(Restorer& restorer, int first, const Controls& last_controls = {}) {
  Frame result;
  for (int n = 0; n < kLength; ++n) {
    restorer.frames().add(call()[n]);
    if (n >= first) result = restorer.restore(call()[n], best(), n + 1 == kLength ? last_controls : Controls());
  }
  return result.planes[0];
}

TEST(StillBackground, CostsLessAndIsNearlyAsTrue) {
  Restorer restorer;
  const Plane kept = last_of(restorer, 0);
  EXPECT_LT(restorer.cost_with(best()), 0.8 * best().cost);
  // The same frame again has the same conditioning, and nothing kept.
  const Plane whole = restorer.restore(call().back(), best(), {}).planes[0];
  EXPECT_EQ(restorer.cost_with(best()), best().cost);
  EXPECT_GT(test::improvement(kept, whole, scene_at(kLength - 1)), -0.2);
  EXPECT_GT(test::improvement(kept, call().back().planes[0], test::Picture(whole)), 15);
}

// Rows of dark strokes on paper, where a slight change of the gates shows most.
test::Picture print() {
  test::Picture page(kWidth / 2, kHeight / 2);
  for (int y = 0; y < page.height(); ++y) {
    for (int x = 0; x < page.width(); ++x) page(x, y) = y % 20 < 11 && (x + x / 13 + y / 7) % 6 < 2 ? 30 : 215;
  }
  return test::gaussian_blurred(page, 1.2);
}

double largest_block_difference(const Plane& first, const Plane& second) {
  using temporal::kBlock;
  double largest = 0;
  for (int top = 0; top < first.height(); top += kBlock) {
    for (int left = 0; left < first.width(); left += kBlock) {
      double squares = 0;
      for (int at = 0; at < kBlock * kBlock; ++at) {
        const int x = left + at % kBlock, y = top + at / kBlock;
        squares += std::pow(first.at(x, y) - second.at(x, y), 2);
      }
      largest = std::max(largest, std::sqrt(squares) / kBlock);
    }
  }
  return largest;
}

// The network grows bolder as the mean settles. What lagged behind that would tick when it caught up.
TEST(StillBackground, KeepsUpWhileTheMeanSettles) {
  const test::Picture page = print();
  for (const auto& [effort, most_lag] : {std::pair(Effort::kFast, 7), {Effort::kBest, 5}}) {
    const Model& model = trained_model(Task::kRestore, effort);
    Restorer keeping, afresh;
    double lag = 0;
    for (int n = 0; n < kLength; ++n) {
      const Frame frame{.planes = {test::noisy(page, 3, n).quantised(8)}};
      keeping.frames().add(frame);
      afresh.frames().add(frame);
      afresh.restore(frame, model, {});
      lag = std::max(lag, largest_block_difference(keeping.restore(frame, model, {}).planes[0],
                                                   afresh.restore(frame, model, {}).planes[0]));
    }
    EXPECT_LT(lag, most_lag);
    EXPECT_LT(keeping.cost_with(model), 0.9 * model.cost);
  }
}

TEST(StillBackground, ASettingActsEverywhereAtOnce) {
  const Controls by_hand{.assumed = {.blur = 0.5F, .noise = 12}};
  Restorer keeping, afresh;
  EXPECT_TRUE(test::planes_agree(last_of(keeping, 20, by_hand), last_of(afresh, kLength - 1, by_hand)));
}

// The gates are still the kept ones, so it is near the fresh picture without being the same.
TEST(StillBackground, SoDoesAShareOfDeblurring) {
  Restorer keeping, afresh, unchanged;
  const test::Picture soft(last_of(afresh, kLength - 1, {.deblur = 0}));
  EXPECT_GT(test::improvement(last_of(keeping, 20, {.deblur = 0}), last_of(unchanged, 20), soft), 15);
}

// Over the rows above the person.
double background_difference(const Plane& first, const Plane& second, int top = 0, int rows = 96) {
  double squares = 0;
  for (int at = top * kWidth; at < (top + rows) * kWidth; ++at) {
    squares += std::pow(first.at(at % kWidth, at / kWidth) - second.at(at % kWidth, at / kWidth), 2);
  }
  return std::sqrt(squares / (rows * kWidth));
}

TEST(StillBackground, MovesAsMuchInEveryFrame) {
  Restorer restorer;
  Plane before;
  std::array<std::array<double, 2>, 2> changes{};  // by stripe, in even and odd frames
  for (int n = 0; n < kLength; ++n) {
    restorer.frames().add(call()[n]);
    const Plane now = restorer.restore(call()[n], best(), {}).planes[0];
    for (int stripe = 0; stripe < 2 && n >= 20; ++stripe) {
      changes.at(stripe).at(n % 2) += background_difference(now, before, 64 * stripe, 32);
    }
    before = now;
  }
  for (const auto [even, odd] : changes) {
    EXPECT_GT(even, 0);
    EXPECT_NEAR(odd / even, 1, 0.25);
  }
}

TEST(StillBackground, GrainThatIsKeptIsEachFramesOwn) {
  Restorer restorer;
  for (int n = 0; n < kLength; ++n) {
    restorer.frames().add(call()[n]);
    const Plane kept = restorer.restore(call()[n], best(), {.deblur = 0.01, .denoise = 0}).planes[0];
    EXPECT_LT(background_difference(kept, call()[n].planes[0]), 0.5) << n;
  }
}

// Whichever frame they come in, and so whichever stripes are being worked out.
TEST(StillBackground, NeitherASparkNorNewLightIsLate) {
  const test::Picture room = test::gaussian_blurred(scene_at(0), 1);
  const auto film = [&](int n, bool spark, double light) {
    test::Picture scene = room;
    for (int at = 0; at < kWidth * kHeight; ++at) scene(at % kWidth, at / kWidth) += light;
    for (int at = 0; at < 4 && spark; ++at) scene(200 + at % 2, 40 + at / 2) = room(200, 40) > 128 ? 0 : 255;
    return Frame{.planes = {test::noisy(scene, 3, n).quantised(8)}};
  };
  const auto brightness = [](const Plane& plane) {
    double sum = 0;
    for (int at = 0; at < kWidth * kHeight; ++at) sum += plane.at(at % kWidth, at / kWidth);
    return sum / (kWidth * kHeight);
  };
  Restorer restorer;
  const auto restored = [&](const Frame& frame) {
    restorer.frames().add(frame);
    return restorer.restore(frame, trained_model(Task::kRestore, Effort::kFast), {}).planes[0];
  };
  int n = 0;
  for (const int quiet : {20, 20, 21}) {
    for (const int end = n + quiet; n < end; ++n) restored(film(n, false, 0));
    EXPECT_GT(std::abs(restored(film(n++, true, 0)).at(200, 40) - room(200, 40)), 60);
  }
  const double before = brightness(restored(film(n++, false, 0)));
  EXPECT_NEAR(brightness(restored(film(n, false, 0.5))) - before, 0.5, 0.15);
}

TEST(StillBackground, TheThreadCountChangesNothing) {
  const auto with_threads = [](int count) {
    set_thread_count(count);
    Restorer restorer;
    return last_of(restorer, 20);
  };
  const int usual = thread_count();
  EXPECT_TRUE(test::planes_agree(with_threads(1), with_threads(3)));
  set_thread_count(usual);
}

}  // namespace
}  // namespace whet::restore
