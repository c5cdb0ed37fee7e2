#include "restore/pacer.h"

#include <gtest/gtest.h>

namespace whet::restore {
namespace {

// The frames until it changes its mind, or `most`.
int frames_until_change(Pacer& pacer, double share_of_the_time, int most = 1000) {
  const Effort before = pacer.effort();
  int frames = 0;
  for (; frames < most && pacer.effort() == before; ++frames) pacer.record(share_of_the_time / 30, 1.0 / 30);
  return frames;
}

TEST(Pacer, StepsUpOnlyWithTimeToSpare) {
  Pacer pacer;
  EXPECT_EQ(pacer.effort(), Effort::kFast);
  EXPECT_EQ(frames_until_change(pacer, 0.75), 1000);
  EXPECT_LE(frames_until_change(pacer, 0.4), 10);
  EXPECT_EQ(frames_until_change(pacer, 0.75), 1000);
  EXPECT_EQ(pacer.effort(), Effort::kBest);
}

TEST(Pacer, ForgivesOneSlowFrameAndWaitsLongerAfterEachFailure) {
  Pacer pacer;
  int waited = frames_until_change(pacer, 0.4);
  for (int failure = 0; failure < 3; ++failure) {
    frames_until_change(pacer, 3, 1);
    frames_until_change(pacer, 0.4, 1);
    ASSERT_EQ(pacer.effort(), Effort::kBest);
    EXPECT_EQ(frames_until_change(pacer, 1.2), 3);
    const int waits = frames_until_change(pacer, 0.4);
    EXPECT_GT(waits, 2 * waited);
    waited = waits;
  }
}

}  // namespace
}  // namespace whet::restore
