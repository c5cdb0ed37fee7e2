// One input being played: joins its feed, transport, soundtrack, analyst and sinks. It lives on a Player's thread.
#pragma once

#include <functional>
#include <memory>
#include <optional>

#include "devices/virtual_camera/virtual_camera.h"
#include "pipeline/playback/analyst.h"
#include "pipeline/playback/frame_processor.h"
#include "pipeline/playback/outbox.h"
#include "pipeline/playback/recorder.h"
#include "pipeline/playback/transport.h"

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
  ~Playback() = default;

  // Does what is due. Returns when to call it again, if there is such a time.
  std::optional<Clock::time_point> work();

  Transport& transport() { return transport_; }
  void invalidate(Stale stale);
  void set_region(const std::optional<Rect>& rect, bool follow);
  void start_recording(WriterOptions options);
  void stop_recording() { recorder_.stop(); }
  void set_loudness(const Loudness& loudness) { loudness_ = loudness; }
  // It gets every result from now on, beginning with the one on screen. Null for none.
  void set_virtual_camera(std::shared_ptr<VirtualCamera> camera);
  // For when work() has thrown, as it may when memory runs out.
  void report_failure(const char* message);

 private:
  struct Draft {
    Preview preview;
    std::int64_t number = 0;  // as in FedFrame
    Stale stale = Stale::kFiltering;
  };

  std::optional<Clock::time_point> show_next(const SourceInfo& info);
  void show_stale_frame(const SourceInfo& info);
  void keep_audio_in_step(const SourceInfo& info);
  std::optional<Clock::time_point> watch_signal(const SourceInfo& info);
  void feed_virtual_camera(const SourceInfo& info);
  void filter(Draft& draft, const SourceInfo& info);
  void draw(Draft& draft);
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
  std::vector<std::string> stage_warnings_;

  std::int64_t last_filtered_ = -1;
  std::int64_t jumps_ = 0;
  // When the filters' memory last came to differ from an export's, unless it has been made good since.
  std::optional<Clock::time_point> disturbed_at_;

  Clock::time_point last_shown_at_;
  bool has_signal_ = true;

  std::shared_ptr<VirtualCamera> virtual_camera_;
  std::function<std::unique_ptr<Speaker>()> open_speaker_;
  Loudness loudness_;
  std::optional<Soundtrack> soundtrack_;  // before the feed, whose stop ends its waits
  Analyst analyst_;
  FrameFeed feed_;
  Transport transport_{feed_};
  Recorder recorder_;
};

}  // namespace whet
