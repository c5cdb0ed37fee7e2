// Film that was spread over the fields of video by 3:2 pull-down: noticing it, and undoing it.
#pragma once

#include <deque>
#include <optional>
#include <vector>

#include "media/ffmpeg/handles.h"

namespace whet {

// The rate of the film in video of this rate. None for rates that pull-down does not make, such as 25.
std::optional<Rational> film_rate(Rational video);

// Pairs each field with the one from the same frame of film, then keeps four pictures in each sixth of a second and
// times them evenly. libavfilter's fieldmatch takes only 8 bits, and its decimate counts from wherever it was started.
// Here the cycles are fixed in time, so a seek finds the same frames.
class InverseTelecine {
 public:
  // In frames of film: how far back the pictures lie that have a say in one.
  static constexpr int kHistory = 12;

  InverseTelecine(AVRational time_base, Rational video_rate);

  // A null picture ends the stream.
  void push(ff::FramePtr picture);
  // Null when there is none yet. One whose field found no partner is flagged as interlaced.
  ff::FramePtr pull();
  // Drops all that is pending, after a seek.
  void restart();

 private:
  struct Matched {
    ff::FramePtr picture;
    int change = 0;  // from the one before
  };

  Matched match(const AVFrame* next) const;
  void add_to_cycle(Matched matched);
  void close_cycle(bool is_last);
  double film_frames_at(const AVFrame& picture) const;

  AVRational time_base_;
  std::optional<Rational> film_rate_;
  ff::FramePtr previous_;
  ff::FramePtr current_;
  std::int64_t cycle_number_ = 0;
  std::vector<Matched> cycle_;
  std::optional<double> last_repeat_;  // its time, in frames of film
  std::deque<ff::FramePtr> ready_;
};

// Watches for a field that is repeated in every fifth picture.
class TelecineDetector {
 public:
  // True once, when it has seen enough.
  bool notices(const AVFrame& picture);

 private:
  ff::FramePtr previous_;
  std::deque<int> changes_;
  int flagged_repeats_ = 0;
  bool noticed_ = false;
};

}  // namespace whet
