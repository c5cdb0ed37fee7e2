// Feeds one Sink from a thread of its own, so that encoding overlaps filtering.
#pragma once

#include <atomic>
#include <cstdint>
#include <exception>
#include <functional>
#include <memory>
#include <string>
#include <thread>

#include "core/bounded_queue.h"
#include "media/sink.h"

namespace whet {

enum class WhenFull : std::uint8_t {
  kWait,      // nothing is lost. If there is to be only one thread, the caller's does the writing.
  kWaitLive,  // the same for a recording: a longer queue, and a sink that falls behind is told to hurry
  kDrop,      // as kWaitLive, but the caller never waits, and frames that find no room are counted
};

struct SinkReport {
  std::int64_t frames_written = 0;
  std::int64_t frames_dropped = 0;  // for want of room, or before they came here
  std::exception_ptr failure;
};

// The warning for a recording that lacks some frames.
std::string describe_lost_frames(std::int64_t lost, std::int64_t kept);

// One thread at a time uses it.
class SinkQueue {
 public:
  // It is called once, from any thread, when the sink has finished or failed, and is gone.
  using Ended = std::function<void(const SinkReport&)>;

  SinkQueue(std::unique_ptr<Sink> sink, WhenFull when_full, Ended ended = {});
  SinkQueue(const SinkQueue&) = delete;
  SinkQueue& operator=(const SinkQueue&) = delete;
  // After close(), it waits for the sink to finish. Before, it abandons the sink, and reports nothing.
  ~SinkQueue();

  WhenFull when_full() const { return when_full_; }
  // It has not been closed, and its sink has not failed.
  bool takes_frames() const { return takes_frames_; }
  bool has_ended() const { return has_ended_; }

  void write(Frame frame);
  // The sink gets the frames that are waiting, and is then finished.
  void close(SinkEnding ending = {});
  // Only once it takes no frames.
  const SinkReport& wait();

 private:
  void drain();
  // False if the sink has failed.
  bool pass_on(const Frame& frame);
  void hurry_if_behind(const Frame& frame, double seconds_taken);
  void finish();
  void end(const std::exception_ptr& failure);

  std::unique_ptr<Sink> sink_;
  WhenFull when_full_;
  Ended ended_;
  SinkEnding ending_;
  SinkReport report_;
  BoundedQueue<Frame> waiting_;
  struct Spell {
    int frames = 0;
    double taken = 0;
    double lasting = 0;
  } spell_;  // the last few frames that were written
  std::atomic<std::int64_t> frames_accepted_ = 0;
  std::atomic<std::int64_t> frames_dropped_ = 0;
  std::atomic<bool> takes_frames_ = true;
  std::atomic<bool> abandoned_ = false;
  std::atomic<bool> has_ended_ = false;
  std::jthread thread_;  // last, so that it is joined before the rest goes
};

}  // namespace whet
