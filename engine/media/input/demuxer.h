// An open file, pipe or stream, as packets. Its waits can be stopped, and a stream's time out.
#pragma once

#include "core/descriptor.h"
#include "media/ffmpeg/log.h"
#include "media/input/address.h"
#include "media/input/packet_clock.h"
#include "media/source_info.h"
#include "media/source_options.h"

namespace whet {

class Demuxer {
 public:
  // Throws an Error that names the input and the cause.
  Demuxer(Address address, const SourceOptions& options);
  Demuxer(const Demuxer&) = delete;
  Demuxer& operator=(const Demuxer&) = delete;
  ~Demuxer() = default;

  AVFormatContext& format() const { return *format_; }
  // Never cover art: the default video, and the largest among equals.
  AVStream& video() const { return *format_->streams[video_index_]; }
  const SourceInfo& info() const { return info_; }

  // Null at the end. Throws Error when a stream fails or stalls, and Cancelled.
  ff::PacketPtr read();
  // Goes to a key frame near that time of the video, usually before it. False if it cannot.
  bool seek(std::int64_t timestamp);
  // Only for a broadcast file.
  bool seek_byte(std::int64_t byte);
  // An MPEG transport or program stream on this computer. Such files are joined and cut without mending their times.
  bool is_broadcast_file() const;
  PacketClock& clock() { return clock_; }
  // Whether the container reported damage since the last call.
  bool take_damage() { return watch_.complained.exchange(false); }

 private:
  static void close(AVFormatContext** format);
  void open();
  void find_streams();
  void check_sizes() const;
  void choose_video();
  void describe();
  bool is_still() const;
  void start_waiting(std::chrono::seconds extra = {});
  void throw_if_interrupted() const;
  [[noreturn]] void fail_to_open(int status) const;
  int read_pipe(std::uint8_t* bytes, int size);

  Address address_;
  ff::Watch watch_;
  Descriptor pipe_;
  ff::IoPtr pipe_io_;
  ff::Handle<AVFormatContext, close> format_;
  int video_index_ = -1;
  SourceInfo info_;
  PacketClock clock_;
};

}  // namespace whet
