// Takes over FFmpeg's log, which is also the only place where some demuxers report damage.
#pragma once

#include <atomic>
#include <chrono>
#include <stop_token>

#include "media/ffmpeg/handles.h"

namespace whet::ff {

// Call it before any other use of FFmpeg.
void capture_log();

// Ends a demuxer's waits, and hears its complaints.
struct Watch {
  using Clock = std::chrono::steady_clock;

  std::stop_token stop;
  std::chrono::milliseconds patience{};
  Clock::time_point deadline = Clock::time_point::max();
  // While it is set, any byte that arrives there puts the deadline off.
  const AVIOContext* transport = nullptr;
  std::int64_t bytes_seen = 0;
  // It stays set, since a demuxer hands out what it holds before it reports the failure.
  std::atomic<bool> timed_out = false;
  std::atomic<bool> complained = false;

  AVIOInterruptCB callback();
};

}  // namespace whet::ff
