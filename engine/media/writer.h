// The Sink that encodes frames into a file or a pipe, with the input's sound, subtitles and tags.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "core/error.h"
#include "core/frame.h"
#include "core/notify.h"
#include "core/pending_file.h"
#include "media/output_format.h"
#include "media/shown_part.h"
#include "media/sink.h"

namespace whet {

class AudioSource;
class SideStreams;
struct EncoderSpec;

// A complete file, which has no name yet.
struct FinishedFile {
  std::unique_ptr<PendingFile> file;
  // Of a clip.
  Codec codec = Codec::kH264;
  double crf = 0;
  std::int64_t video_bytes = 0;
  std::int64_t audio_bytes = 0;
  int audio_tracks = 0;
  double seconds = 0;
};

inline constexpr int kSendingAudioBits = 128'000;

// What a result may spend, where its size matters.
struct SizeBudget {
  // A still keeps to it, or fails. A clip may miss it, and is then for the caller to encode again with the next two.
  std::optional<std::int64_t> most_bytes;
  std::optional<double> crf;          // in place of the encoding's
  std::optional<int> audio_bit_rate;  // of each track, which becomes stereo
  // For sending a clip: the bits a second that its input took, and the result's length.
  std::optional<double> input_bit_rate;
  double seconds = 0;
};

struct WriterOptions {
  std::string output;     // a file, or "-" for Y4M on standard output
  bool numbered = false;  // `output` has a %04d, and each frame becomes a still
  Existing existing = Existing::kKeep;
  Encoding encoding;
  Rational frame_rate{.numerator = 30};
  // A recording is written in fragments under its final name, so that it survives a crash.
  // Anything else takes its name only in finish().
  bool recording = false;
  std::shared_ptr<SideStreams> side_streams;
  std::shared_ptr<AudioSource> microphone;  // for a recording; its times are on the steady clock
  bool trimmed = false;                     // the input's beginning is left out, so sound before the first frame is too
  std::optional<double> end;                // for an input that may be cut: its latest time, which may be infinite
  bool keeps_location = true;               // the tags that tell where it was taken
  std::string input_file;  // where to look for the tags that FFmpeg does not read; empty if there is none
  bool reshaped = false;   // the picture may have been cropped or scaled
  // For a still, once it has been given a frame. Nothing if that is not known, or without this, if its size has
  // changed.
  std::function<std::optional<ShownPart>()> shown_part;
  bool sdr = false;  // its HDR, if it had any, has been converted
  SizeBudget budget;
  const std::vector<EncoderSpec>* encoders = nullptr;  // to choose from; null for those of encoders.h
  // Gets each file but a recording. It may give it up, or throw.
  std::function<void(FinishedFile)> deliver = [](FinishedFile finished) { finished.file->commit(); };
  Notify warn = [](const Message&) {};
};

// The reader of standard output went away.
class ClosedPipe : public Error {
 public:
  ClosedPipe() : Error("the pipe was closed") {}
};

// The first frame sets the format, and its time becomes the output's start.
class Writer final : public Sink {
 public:
  explicit Writer(WriterOptions options);
  ~Writer() override;

  void write(const Frame& frame) override;
  void hurry() override;
  void finish(const SinkEnding& ending) override;

 private:
  class Output;
  std::unique_ptr<Sink> output_;
};

}  // namespace whet
