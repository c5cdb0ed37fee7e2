// Where frames go: a file, a pipe or a device. It mirrors a Source.
#pragma once

#include <optional>
#include <stop_token>

#include "core/frame.h"

namespace whet {

struct SinkEnding {
  std::optional<double> cut;  // the input's time at which the sound ends, if the input's end is left out
  std::stop_token stop;       // emptying an encoder can take many seconds, and this ends it with Cancelled
};

// One thread at a time uses it. All its frames have the size and format of the first. Every failure is an Error.
class Sink {
 public:
  Sink() = default;
  Sink(const Sink&) = delete;
  Sink& operator=(const Sink&) = delete;
  // Without finish(), it gives up what it has not yet made lasting.
  virtual ~Sink() = default;

  virtual void write(const Frame& frame) = 0;
  // Frames come faster than it takes them, so it should work less hard on each if it can.
  virtual void hurry() {}
  virtual void finish(const SinkEnding& ending) = 0;
};

}  // namespace whet
