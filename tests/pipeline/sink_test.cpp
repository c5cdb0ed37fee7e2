#include <gmock/gmock.h>

#include <future>
#include <numeric>

#include "pipeline/sink_group.h"
#include "support/errors.h"
#include "support/pictures.h"

namespace whet::test {
namespace {

using ::testing::ElementsAre;

struct Log {
  std::vector<std::int64_t> frames;
  std::optional<SinkEnding> ending;
  std::thread::id thread;
  bool destroyed = false;
};

class LoggingSink final : public Sink {
 public:
  // `before_write` may wait or throw.
  explicit LoggingSink(Log& log, std::function<void(std::int64_t)> before_write)
      : log_(log), before_write_(std::move(before_write)) {}
  ~LoggingSink() override { log_.destroyed = true; }

  void write(const Frame& frame) override {
    if (before_write_) before_write_(frame.timestamp);
    log_.frames.push_back(frame.timestamp);
    log_.thread = std::this_thread::get_id();
  }
  void finish(const SinkEnding& ending) override {
    if (ending.stop.stop_requested()) throw Cancelled();
    log_.ending = ending;
  }

 private:
  Log& log_;
  std::function<void(std::int64_t)> before_write_;
};

std::unique_ptr<Sink> logged(Log& log, std::function<void(std::int64_t)> before_write = {}) {
  return std::make_unique<LoggingSink>(log, std::move(before_write));
}

void fill_the_disk_at_two(std::int64_t number) {
  if (number == 2) throw Error("the disk is full");
}

Frame numbered(int number) { return {.timestamp = number}; }

void write_frames(auto& sinks, int from, int to) {
  for (int number = from; number < to; ++number) sinks.write(numbered(number));
}

std::vector<std::int64_t> first(int count) {
  std::vector<std::int64_t> numbers(count);
  std::iota(numbers.begin(), numbers.end(), 0);
  return numbers;
}

TEST(SinkQueue, WaitingLosesNothingAndKeepsToTheThreadCount) {
  for (const int threads : {1, 2}) {
    with_threads(threads, [&] {
      Log log;
      SinkQueue queue(logged(log), WhenFull::kWait);
      write_frames(queue, 0, 100);
      queue.close({.cut = 4});
      EXPECT_THAT(queue.wait(), ::testing::FieldsAre(100, 0, nullptr));
      EXPECT_EQ(log.frames, first(100));
      EXPECT_EQ(log.ending.value().cut, 4);
      EXPECT_EQ(log.thread == std::this_thread::get_id(), threads == 1);
    });
  }
}

TEST(SinkQueue, AnAbandonedSinkIsNeverFinishedButAClosedOneIs) {
  for (const WhenFull when_full : {WhenFull::kWait, WhenFull::kDrop}) {
    for (const bool closed : {false, true}) {
      Log log;
      int reports = 0;
      {
        SinkQueue queue(logged(log), when_full, [&](const SinkReport&) { reports += log.destroyed ? 1 : 0; });
        write_frames(queue, 0, 3);
        if (closed) queue.close();
      }
      EXPECT_TRUE(log.destroyed);
      EXPECT_EQ(log.ending.has_value(), closed);
      EXPECT_EQ(reports, closed ? 1 : 0);
    }
  }
}

TEST(SinkGroup, AStalledSinkDropsAndCountsWhileAnotherGetsEverything) {
  Log file;
  Log stalled;
  std::promise<void> go_on;
  SinkReport report;
  SinkGroup sinks;
  sinks.add(logged(stalled, [freed = go_on.get_future().share()](std::int64_t) { freed.wait(); }), WhenFull::kDrop,
            [&](const SinkReport& last) { report = last; });
  sinks.add(logged(file), WhenFull::kWait);
  write_frames(sinks, 0, 100);
  go_on.set_value();
  sinks.finish({});
  EXPECT_EQ(file.frames, first(100));
  EXPECT_EQ(report.frames_written, std::ssize(stalled.frames));
  EXPECT_GT(report.frames_dropped, 80);
  EXPECT_EQ(report.frames_written + report.frames_dropped, 100);
  EXPECT_TRUE(stalled.ending);
}

TEST(SinkGroup, ThrowsTheFailureOfASinkThatIsWaitedFor) {
  for (const int threads : {1, 2}) {
    with_threads(threads, [] {
      Log log;
      SinkGroup sinks;
      sinks.add(logged(log, fill_the_disk_at_two), WhenFull::kWait);
      EXPECT_THAT([&] { write_frames(sinks, 0, 100); }, fails_with("disk is full"));
      EXPECT_THAT(log.frames, ElementsAre(0, 1));
      EXPECT_FALSE(log.ending);
    });
  }
}

TEST(SinkGroup, FinishingCanBeCancelled) {
  Log log;
  SinkGroup sinks;
  sinks.add(logged(log), WhenFull::kWait);
  const std::stop_source stop;
  stop.request_stop();
  EXPECT_THROW(sinks.finish({.stop = stop.get_token()}), Cancelled);
}

TEST(SinkGroup, ADroppingSinkMayFailOrLeaveWithoutDisturbingTheRest) {
  Log file;
  Log failing;
  Log brief;
  SinkReport report;
  SinkGroup sinks;
  sinks.add(logged(file), WhenFull::kWait);
  sinks.add(logged(failing, fill_the_disk_at_two), WhenFull::kDrop, [&](const SinkReport& last) { report = last; });
  write_frames(sinks, 0, 5);
  const auto queue = sinks.add(logged(brief), WhenFull::kDrop);
  write_frames(sinks, 5, 7);
  queue->close();
  write_frames(sinks, 7, 50);
  sinks.finish({});
  EXPECT_EQ(file.frames, first(50));
  EXPECT_EQ(report.frames_written, 2);
  EXPECT_THAT([&] { std::rethrow_exception(report.failure); }, fails_with("disk is full"));
  EXPECT_THAT(brief.frames, ElementsAre(5, 6));
}

}  // namespace
}  // namespace whet::test
