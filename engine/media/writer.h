// Encodes frames into a file, with the input's sound, subtitles and tags.
#pragma once

#include <memory>
#include <optional>
#include <stop_token>
#include <string>

#include "core/error.h"
#include "core/frame.h"
#include "core/notify.h"
#include "core/pending_file.h"
#include "media/output_format.h"

namespace whet {

class SideStreams;

struct WriterOptions {
  std::string output;  // a file, or "-" for Y4M on standard output
  Existing existing = Existing::kKeep;
  Encoding encoding;
  Rational frame_rate{.numerator = 30};
  // A recording is written in fragments under its final name, so that it survives a crash.
  // Anything else takes its name only in finish().
  bool recording = false;
  std::shared_ptr<SideStreams> side_streams;
  bool trimmed = false;       // the input's beginning is left out, so sound before the first frame is too
  std::optional<double> end;  // for an input that may be cut: its latest time, which may be infinite
  Notify warn = [](const std::string&) {};
};

// The reader of standard output went away.
class ClosedPipe : public Error {
 public:
  ClosedPipe() : Error("the pipe was closed") {}
};

// One thread at a time uses it. The first frame sets the format, and its time becomes the output's start.
// Every failure is an Error.
class Writer {
 public:
  explicit Writer(WriterOptions options);
  Writer(const Writer&) = delete;
  Writer& operator=(const Writer&) = delete;
  ~Writer();

  void write(const Frame& frame);
  // `cut` is the input's time at which the sound ends, if the input's end is left out.
  // Emptying the encoder can take many seconds, and `stop` ends it with Cancelled.
  void finish(std::optional<double> cut = std::nullopt, const std::stop_token& stop = {});

 private:
  class Output;
  std::unique_ptr<Output> output_;
};

}  // namespace whet
