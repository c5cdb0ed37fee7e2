// A call's still background: with the gates kept, the picture is nearly as good as with all worked out afresh.
#include <gtest/gtest.h>

#include <algorithm>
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
