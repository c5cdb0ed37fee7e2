// One input being played: joins its feed, transport, analyst and sinks. It lives on a Player's thread.
#pragma once

#include <functional>
#include <memory>
#include <optional>

#include "media/writer.h"
#include "pipeline/playback/analyst.h"
#include "pipeline/playback/frame_processor.h"
#include "pipeline/playback/outbox.h"
#include "pipeline/playback/transport.h"
#include "pipeline/sink_group.h"

namespace whet {

class Playback {
 public:
  using Clock = Transport::Clock;

  // What a change of settings has put out of date. Each includes those before it.
  enum class Stale : std::uint8_t { kNothing, kDrawing, kFiltering };

  // `wake` asks, from any thread, for work() to be called.
  Playback(PlayerInput input, FrameProcessor& processor, Outbox& outbox, Outbox::InputNumber number,
           std::function<void()> wake);
  Playback(const Playback&) = delete;
  Playback& operator=(const Playback&) = delete;
  // Waits until a recording is complete.
  ~Playback() { stop_recording(); }

  // Does what is due. Returns when to call it again, if there is such a time.
  std::optional<Clock::time_point> work();

  Transport& transport() { return transport_; }
  void invalidate(Stale stale);
  void set_region(const std::optional<Rect>& rect, bool follow);
  void start_recording(WriterOptions options);
  void stop_recording();
  // For when work() has thrown, as it may when memory runs out.
  void report_failure(const char* message);

 private:
  struct Draft {
    Preview preview;
    std::int64_t number = 0;  // as in FedFrame
    Stale stale = Stale::kFiltering;
  };

  std::optional<Clock::time_point> show_next(const SourceInfo& info);
  bool is_recording() const { return wanted_recording_ || (recording_ && recording_->takes_frames()); }
  void feed_sinks(const Frame& frame, const SourceInfo& info);
  void open_recording(const Frame& first, const SourceInfo& info);
  void report_recording(const std::string& path, const SinkReport& report);
  void refresh(Draft& draft, const SourceInfo& info);
  Step step_to(std::int64_t number);
  std::optional<Clock::time_point> settle();
  void pass_on_warnings();
  void publish(bool measure);
  void offer_to_analyst();
  void report(InputState input);
  Notify warning_sink();

  FrameProcessor& processor_;
  Outbox& outbox_;
  Outbox::InputNumber number_;
  std::function<void()> wake_;

  std::optional<Draft> shown_;
  std::optional<Draft> upcoming_;
  std::shared_ptr<const Region> region_;
  PlayerStatus reported_;
  FrameFormat recorded_format_;
  std::vector<std::string> stage_warnings_;

  std::int64_t last_filtered_ = -1;
  std::int64_t jumps_ = 0;
  // When the filters' memory last came to differ from an export's, unless it has been made good since.
  std::optional<Clock::time_point> disturbed_at_;

  std::optional<WriterOptions> wanted_recording_;  // until a frame comes that it can begin with
  SinkGroup sinks_;
  std::shared_ptr<SinkQueue> recording_;
  Analyst analyst_;
  FrameFeed feed_;
  Transport transport_{feed_};
};

}  // namespace whet
