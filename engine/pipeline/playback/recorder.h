// A player's recordings, one after another, from the request to the report.
#pragma once

#include <functional>
#include <memory>
#include <optional>

#include "core/frame_format.h"
#include "media/writer.h"
#include "pipeline/playback/frame_feed.h"
#include "pipeline/sink_group.h"

namespace whet {

class Recorder {
 public:
  // `ended` is called from any thread.
  Recorder(FrameFeed& feed, Notify warn, std::function<void(Recording)> ended)
      : feed_(feed), warn_(std::move(warn)), ended_(std::move(ended)) {}
  Recorder(const Recorder&) = delete;
  Recorder& operator=(const Recorder&) = delete;
  // Waits until a recording is complete.
  ~Recorder() { stop(); }

  bool is_recording() const { return wanted_ || (queue_ && queue_->takes_frames()); }
  void start(WriterOptions options);
  void write(const Frame& frame, const SourceInfo& info);
  void stop();

 private:
  void open(const Frame& first, const SourceInfo& info);
  void report(const std::string& path, const SinkReport& report) const;

  FrameFeed& feed_;
  Notify warn_;
  std::function<void(Recording)> ended_;
  std::optional<WriterOptions> wanted_;  // until a frame comes that it can begin with
  FrameFormat format_;
  SinkGroup sinks_;
  std::shared_ptr<SinkQueue> queue_;
};

}  // namespace whet
