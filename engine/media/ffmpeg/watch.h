// Ends a demuxer's waits, and hears its complaints.
#pragma once

#include <atomic>
#include <chrono>
#include <stop_token>

#include "media/ffmpeg/handles.h"

namespace whet::ff {

struct Watch {
  using Clock = std::chrono::steady_clock;

  std::stop_token stop;
  std::chrono::milliseconds patience{};
  Clock::time_point deadline = Clock::time_point::max();
  // While it is set, any byte that arrives there puts the deadline off.
  const AVIOContext* transport = nullptr;
  std::int64_t bytes_seen = 0;
  // No data puts this one off, since a stream may send padding for ever.
  Clock::time_point picture_deadline = Clock::time_point::max();
  // It stays set, since a demuxer hands out what it holds before it reports the failure.
  std::atomic<bool> timed_out = false;
  std::atomic<bool> complained = false;
  std::atomic<bool> lost_packets = false;  // of a transport stream
  std::atomic<bool> is_joined = false;     // from several of those

  // Data has arrived.
  void put_off() { deadline = Clock::now() + patience; }
  bool interrupts();
  AVIOInterruptCB callback();
  // Null if the callback is not a watch's.
  static Watch* behind(const AVIOInterruptCB& callback);
};

// Paces the tries at something that has failed, for as long as a watch's patience.
class Retries {
 public:
  explicit Retries(Watch& watch) : watch_(watch) {}

  // False if it is time to give up.
  bool wait();

 private:
  Watch& watch_;
  Watch::Clock::time_point end_;
  std::chrono::milliseconds pause_{};
};

}  // namespace whet::ff
