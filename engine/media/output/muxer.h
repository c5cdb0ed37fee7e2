// A container being written to a file or to standard output.
#pragma once

#include <memory>
#include <vector>

#include "media/ffmpeg/versions.h"
#include "media/writer.h"

namespace whet {

class Muxer {
 public:
  // Claims the output at once, so that a name that cannot be written fails before any work.
  Muxer(const WriterOptions& options, const Container& container);
  Muxer(const Muxer&) = delete;
  Muxer& operator=(const Muxer&) = delete;
  ~Muxer() = default;

  const Container& container() const { return container_; }
  AVFormatContext& format() { return *format_; }
  AVStream& add_stream(AVRational time_base);
  // Whether the container stores a codec's headers once, for the whole stream.
  bool wants_global_header() const;

  // Writes the header, which may change each stream's time base, after `room` bytes that are left for the caller.
  void start(std::size_t room);
  // Takes the packet's content. Its times are in `time_base`.
  void write(AVStream& stream, AVPacket& packet, AVRational time_base);
  // Of a pipe or a recording, there is no file to hand over.
  FinishedFile finish();

 private:
  ff::Dictionary muxer_options() const;
  int descriptor() const;
  void check(int status) const;

  const Container& container_;
  std::string name_;
  bool recording_;
  std::unique_ptr<PendingFile> file_;  // none for standard output
  int write_failure_ = 0;
  ff::IoPtr io_;
  ff::Handle<AVFormatContext, avformat_free_context> format_;
  std::vector<std::int64_t> last_dts_;
  std::size_t bytes_since_video_ = 0;
  FinishedFile tally_;
};

}  // namespace whet
