// Where audio is played.
#pragma once

#include <memory>
#include <span>

#include "media/audio_source.h"

namespace whet {

// One thread at a time uses it. Every failure is an Error.
class Speaker {
 public:
  struct Status {
    std::int64_t room = 0;    // for this many samples
    std::int64_t queued = 0;  // samples that the device has yet to take
    double heard_at = 0;      // when the next sample that is written will be heard, on the steady clock
  };

  Speaker() = default;
  Speaker(const Speaker&) = delete;
  Speaker& operator=(const Speaker&) = delete;
  virtual ~Speaker() = default;

  virtual Status status() = 0;
  virtual void write(std::span<const AudioSample> samples) = 0;
  // Discards what is queued, and lets the device sleep until the next write.
  virtual void stop() = 0;
};

// The desktop's default one.
std::unique_ptr<Speaker> open_speaker();

}  // namespace whet
