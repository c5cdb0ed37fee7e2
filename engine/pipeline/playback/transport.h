// Decides which frame comes next, and when: playing, pausing, seeking, stepping, marks and looping.
// It has no thread and no clock of its own.
#pragma once

#include <chrono>
#include <cstdint>
#include <optional>

#include "pipeline/playback/frame_feed.h"
#include "pipeline/playback/soundtrack.h"

namespace whet {

// When the frame after this one starts.
double end_time(const Frame& frame, const SourceInfo& info);

class Transport {
 public:
  using Clock = std::chrono::steady_clock;

  // With no frame, ask again at `due`; with neither, when the feed or a request has changed.
  struct Cue {
    const FedFrame* fed = nullptr;
    std::optional<Clock::time_point> due;
    std::int64_t serial = 0;  // tells one frame from another
    bool reloaded = false;    // it is the frame that is on screen
  };

  explicit Transport(FrameFeed& feed) : feed_(feed) {}

  void set_playing(bool playing);
  void set_looping(bool looping) { looping_ = looping; }
  void set_marks(const Marks& marks) { marks_ = marks; }
  // Shows the frame that is on screen at that time. Of many requests in a row, the last is served.
  void seek(double seconds);
  // Pauses, and moves by that many frames.
  void step(int frames);
  // While idle: has the frame on screen read again, with its lead-in. False if the source cannot go back.
  bool reload();

  // What is being played, for the audio to go with; nothing while paused or seeking.
  std::optional<Passage> passage() const;
  // Begins another from the frame on screen.
  void begin_passage();
  // When time 0 of this passage is heard. Frames then keep to that, and one that would be late is dropped.
  void follow_audio(std::optional<Clock::time_point> origin);
  // How long a frame took to filter.
  void note_work(Clock::duration taken);

  Cue next(const SourceInfo& info, Clock::time_point now);
  // The frame from next() has been shown.
  void advance();

  bool playing() const { return playing_; }
  bool ended() const { return ended_; }
  // The frame that was last asked for has been shown.
  bool arrived() const { return (!landing_ || reloading_) && !wanted_time_ && wanted_steps_ == 0; }
  // No frame is coming, and no request is waiting.
  bool idle() const { return !playing_ && !landing_ && !wanted_time_ && wanted_steps_ == 0; }
  int take_dropped_count();

 private:
  void begin_request();
  void jump_to(double seconds, Landing landing);
  void drop_late_frames(Clock::time_point now, bool is_filtered);
  Cue reach_end(Clock::time_point now);
  Clock::time_point due_at(double seconds, Clock::time_point now);
  bool past_out_mark(double seconds) const { return marks_.out && seconds >= *marks_.out - kTimeSlack; }

  FrameFeed& feed_;
  SourceInfo info_;
  Marks marks_;
  bool playing_ = true;
  bool looping_ = false;
  bool ended_ = false;

  bool restart_ = false;
  std::optional<double> wanted_time_;
  int wanted_steps_ = 0;
  bool landing_ = true;  // the next frame is shown at once, even when paused
  bool reloading_ = false;

  std::optional<FedFrame> next_;
  std::int64_t serial_ = 0;
  double shown_from_ = 0;
  double shown_until_ = 0;
  std::optional<Clock::time_point> origin_;  // when time 0 is due
  Passage passage_;
  bool follows_audio_ = false;
  Clock::duration last_work_{};
  Clock::duration usual_work_{};
  int dropped_ = 0;
};

}  // namespace whet
