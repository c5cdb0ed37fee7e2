// The clock is the test's own, so nothing here depends on how fast the machine is.
#include "pipeline/playback/transport.h"

#include <gmock/gmock.h>

#include "pipeline/playback/fake_sources.h"

namespace whet {
namespace {

using std::chrono::milliseconds;
using ::testing::ElementsAre;

class TransportTest : public ::testing::Test {
 protected:
  static constexpr int kFrames = 10;  // at ten a second

  void SetUp() override { ASSERT_EQ(show(), 0); }

  // Lets time pass until a frame is shown, and gives its number; or -1 if none is coming.
  int show() {
    while (true) {
      const Transport::Cue cue = transport.next(feed.state().info, now);
      now = std::max(now, cue.due.value_or(now));
      if (cue.fed != nullptr) {
        const auto number = static_cast<int>(cue.fed->frame.timestamp);
        transport.advance();
        return number;
      }
      if (transport.idle()) return -1;
      std::this_thread::yield();
    }
  }

  std::vector<int> show(int count) {
    std::vector<int> numbers(count);
    for (int& number : numbers) number = show();
    return numbers;
  }

  FrameFeed feed{{.open = [](auto&&...) { return std::make_unique<test::FakeClip>(kFrames, 10); }}, {}, [] {}};
  Transport transport{feed};
  Transport::Clock::time_point now;
};

TEST_F(TransportTest, ShowsEachFrameAtItsTimeAndTheLastForItsLength) {
  const auto began = now;
  for (int number = 1; number < kFrames; ++number) {
    EXPECT_EQ(show(), number);
    EXPECT_EQ(std::chrono::round<milliseconds>(now - began).count(), 100 * number);
  }
  EXPECT_EQ(show(), -1);
  EXPECT_TRUE(transport.ended());
  EXPECT_EQ(std::chrono::round<milliseconds>(now - began).count(), 1000);
  EXPECT_EQ(transport.take_dropped_count(), 0);

  transport.set_playing(true);
  EXPECT_EQ(show(), 0);
}

TEST_F(TransportTest, KeepsToTheAudioAndDropsWhatWouldBeOutOfStep) {
  const auto origin = now + milliseconds(70);
  transport.follow_audio(origin);
  EXPECT_EQ(show(), 1);
  EXPECT_EQ(std::chrono::round<milliseconds>(now - origin).count(), 100);

  while (!feed.next_time()) std::this_thread::yield();
  ASSERT_NE(transport.next(feed.state().info, now).fed, nullptr);
  while (!feed.next_time()) std::this_thread::yield();
  // With no audio, this hiccup would cost nothing.
  now = origin + milliseconds(250);
  EXPECT_EQ(show(), 3);
  EXPECT_EQ(std::chrono::round<milliseconds>(now - origin).count(), 300);
  EXPECT_EQ(transport.take_dropped_count(), 1);
}

TEST_F(TransportTest, TheAudioStartsAfreshAfterASeekALoopAndAPause) {
  const Passage first = transport.passage().value();
  transport.set_looping(true);
  transport.set_marks({.in = 0.2, .out = 0.8});
  transport.seek(0.75);
  EXPECT_FALSE(transport.passage());
  EXPECT_EQ(show(), 7);
  const Passage sought = transport.passage().value();
  EXPECT_THAT(sought, ::testing::FieldsAre(::testing::Gt(first.number), ::testing::DoubleEq(0.7), 0.8));

  EXPECT_THAT(show(2), ElementsAre(2, 3));
  const Passage looped = transport.passage().value();
  EXPECT_THAT(looped, ::testing::FieldsAre(::testing::Gt(sought.number), ::testing::DoubleEq(0.2), 0.8));

  transport.set_playing(false);
  EXPECT_FALSE(transport.passage());
  transport.set_playing(true);
  EXPECT_THAT(transport.passage().value(),
              ::testing::FieldsAre(::testing::Gt(looped.number), ::testing::DoubleEq(0.3), 0.8));
}

TEST_F(TransportTest, HurriesAfterAHiccupAndCountsWhatAStallCosts) {
  EXPECT_EQ(show(), 1);
  now += milliseconds(210);
  EXPECT_EQ(show(), 2);
  EXPECT_EQ(transport.take_dropped_count(), 0);

  transport.set_playing(false);
  transport.seek(0.7);
  EXPECT_EQ(show(), 7);
  transport.set_playing(true);
  while (!feed.next_time()) std::this_thread::yield();
  ASSERT_NE(transport.next(feed.state().info, now).fed, nullptr);
  while (!feed.next_time()) std::this_thread::yield();
  now += milliseconds(5000);
  EXPECT_EQ(show(), 9);
  EXPECT_EQ(transport.take_dropped_count(), 1);
}

TEST_F(TransportTest, StepsBothWaysAndStopsAtTheEnds) {
  transport.step(3);
  EXPECT_THAT(show(4), ElementsAre(1, 2, 3, -1));
  transport.step(-4);
  EXPECT_THAT(show(5), ElementsAre(2, 1, 0, 0, -1));
  transport.seek(100);
  EXPECT_EQ(show(), 9);
  transport.step(1);
  EXPECT_EQ(show(), -1);
  transport.step(-1);
  EXPECT_EQ(show(), 8);
}

TEST_F(TransportTest, SeeksToTheFrameOnScreenAtTheLastTimeAskedFor) {
  transport.set_playing(false);
  for (const double seconds : {0.1, 0.9, 0.49}) transport.seek(seconds);
  EXPECT_THAT(show(2), ElementsAre(4, -1));
  transport.seek(0.5);
  EXPECT_EQ(show(), 5);
}

TEST_F(TransportTest, LoopsBetweenTheMarks) {
  transport.set_playing(false);
  transport.set_marks({.in = 0.3, .out = 0.6});
  transport.set_looping(true);
  transport.set_playing(true);
  EXPECT_THAT(show(7), ElementsAre(3, 4, 5, 3, 4, 5, 3));
  transport.set_looping(false);
  EXPECT_THAT(show(3), ElementsAre(4, 5, -1));
}

TEST(FrameFeed, AStreamKeepsItsNewestFrameAloneUnlessItIsRecorded) {
  for (const bool recorded : {false, true}) {
    std::atomic<bool> connected = false;
    std::atomic<int> changes = 0;
    const auto connect = [&](auto&&...) {
      connected.wait(false);
      auto burst = std::make_unique<test::FakeClip>(10, 10, false);
      burst->make_a_stream();
      return burst;
    };
    FrameFeed feed({.open = connect}, {}, [&] { ++changes; });
    feed.set_recorded(recorded);
    connected = true;
    connected.notify_all();
    // It opens, has a frame, and ends.
    while (changes < 3) std::this_thread::yield();
    const FedFrame first = feed.take().value();
    EXPECT_EQ(first.frame.timestamp, recorded ? 0 : 9);
    EXPECT_EQ(first.frame.lost_before, recorded ? 0 : 9);
    EXPECT_TRUE(first.jump);
  }
}

}  // namespace
}  // namespace whet
