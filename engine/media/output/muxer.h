// A container being written to a file or to standard output.
#pragma once

#include <optional>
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
  // Asks an encoder for the headers in the form that this container stores.
  void prepare_encoder(AVCodecContext& encoder) const;

  // Writes the header, which may change each stream's time base.
  void start();
  // Takes the packet's content. Its times are in `time_base`.
  void write(AVStream& stream, AVPacket& packet, AVRational time_base);
  // Sends a frame, or the end as null, and passes each packet that comes out to `deliver`.
  static void encode(AVCodecContext& encoder, const AVFrame* frame, const std::function<void(AVPacket&)>& deliver);
  void finish();

 private:
  ff::Dictionary muxer_options() const;
  int descriptor() const;
  void check(int status) const;

  const Container& container_;
  std::string name_;
  bool recording_;
  std::optional<PendingFile> file_;  // none for standard output
  int write_failure_ = 0;
  ff::IoPtr io_;
  ff::Handle<AVFormatContext, avformat_free_context> format_;
  std::vector<std::int64_t> last_dts_;
  std::size_t bytes_since_video_ = 0;
};

}  // namespace whet
