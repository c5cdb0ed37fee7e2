// Where frames come from: a file, a pipe, a camera, a stream or the demo.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>

#include "core/frame.h"
#include "media/source_info.h"
#include "media/times.h"

namespace whet {

enum class Landing : std::uint8_t {
  kAtOrAfter,  // the first frame from that time on, if there is one
  kBefore,     // the last frame before that time; failing that, the first of all
};

class AudioSource;
class SideStreams;

// One thread at a time uses it. All its frames have the size and format of the first.
class Source {
 public:
  Source() = default;
  Source(const Source&) = delete;
  Source& operator=(const Source&) = delete;
  virtual ~Source() = default;

  virtual const SourceInfo& info() const = 0;
  // The next frame (from a camera, the newest), or nothing at the end. Throws Error.
  virtual std::optional<Frame> read() = 0;
  // Chooses the exact frame that read() gives next. One that is not seekable can only skip forwards.
  virtual void seek(double seconds, Landing landing) = 0;

  // For an export or a recording: keeps the tags, and the sound and subtitles from here on. Call it before seeking.
  virtual std::shared_ptr<SideStreams> keep_side_streams() { return nullptr; }
  virtual void drop_side_streams() {}
  // For an export that stops early: reads on, without decoding, until the sound has reached that time.
  virtual void gather_side_streams_until(double /*seconds*/) {}

  // For playing, once a frame has been read: its main audio, timed as its frames are. Any one thread may use that,
  // also after the source has gone. Null if it has none.
  virtual std::shared_ptr<AudioSource> open_audio() { return nullptr; }
};

}  // namespace whet
