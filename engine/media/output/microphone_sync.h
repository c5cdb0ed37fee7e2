// Lays a microphone's audio along a recording's video. The two have clocks of their own, which drift apart by a third
// of a second in an hour, so the audio is stretched by as much, too gently to be heard.
#pragma once

extern "C" {
#include <libswresample/swresample.h>
}

#include <functional>
#include <span>

#include "core/clock_offset.h"
#include "media/audio_source.h"
#include "media/ffmpeg/handles.h"

namespace whet {

class MicrophoneSync {
 public:
  // It gets the whole track in order, from the first frame's time on, with silence where the microphone gave nothing.
  using Deliver = std::function<void(std::span<const AudioSample>)>;

  MicrophoneSync(AudioSource& microphone, Deliver deliver);

  // A frame lies `seconds` into the recording, and was `captured` then on the steady clock.
  void follow(double seconds, double captured);
  // The track ends at exactly that time.
  void finish(double seconds);

 private:
  void take_until(double seconds);
  void place(std::span<const AudioSample> samples, double seconds);
  void stretch(std::span<const AudioSample> samples, double lag);
  void fill_until(std::int64_t sample);
  void put(std::span<const AudioSample> samples);

  AudioSource& microphone_;
  Deliver deliver_;
  ClockOffset video_clock_;
  double offset_ = HUGE_VAL;  // of the steady clock from the recording's
  double settled_at_ = 0;
  bool begun_ = false;

  ff::Handle<SwrContext, swr_free> resampler_;
  std::optional<AudioChunk> waiting_;
  std::vector<AudioSample> stretched_;
  std::int64_t written_ = 0;
  std::int64_t end_ = INT64_MAX;
  bool joins_on_ = false;  // the next chunk continues the last
};

}  // namespace whet
