// Encodes live frames on a thread of its own, into a file that survives a crash.
#pragma once

#include <atomic>
#include <functional>
#include <thread>

#include "core/bounded_queue.h"
#include "media/writer.h"
#include "pipeline/playback/reports.h"

namespace whet {

class Recorder {
 public:
  // `ended` is called once, from the recorder's thread, when the file is complete or has failed.
  Recorder(WriterOptions options, std::function<void(Recording)> ended);
  Recorder(const Recorder&) = delete;
  Recorder& operator=(const Recorder&) = delete;
  // Waits until the file is complete.
  ~Recorder() { stop(); }

  // Never waits: a frame for which the encoder has no room is counted as lost.
  // The first frame's `side_streams`, if it has any, supply the sound.
  void add(Frame frame, std::shared_ptr<SideStreams> side_streams);
  void stop();
  bool active() const { return active_; }

 private:
  struct Waiting {
    Frame frame;
    std::shared_ptr<SideStreams> side_streams;
  };

  void run(WriterOptions options, const std::function<void(Recording)>& ended);

  BoundedQueue<Waiting> queue_;
  std::atomic<bool> active_ = true;
  std::atomic<std::int64_t> frames_lost_ = 0;
  std::jthread thread_;
};

}  // namespace whet
