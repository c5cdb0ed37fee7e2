// An open file, pipe or stream, as packets. Its waits can be stopped, and a stream's time out.
#pragma once

#include <deque>

#include "core/descriptor.h"
#include "media/input/address.h"
#include "media/input/container_crop.h"
#include "media/input/packet_clock.h"
#include "media/input/pipe_input.h"
#include "media/input/remote_input.h"
#include "media/input/stream_end.h"
#include "media/input/stream_facts.h"
#include "media/source_info.h"
#include "media/source_options.h"

namespace whet {

class Demuxer {
 public:
  struct Times {
    std::vector<std::int64_t> times;
    bool are_all = false;
  };

  // Throws an Error that names the input and the cause.
  Demuxer(Address address, const SourceOptions& options);
  Demuxer(const Demuxer&) = delete;
  Demuxer& operator=(const Demuxer&) = delete;
  ~Demuxer() = default;

  AVFormatContext& format() const { return *format_; }
  AVStream& video() const { return *format_->streams[video_index_]; }
  const SourceInfo& info() const { return info_; }
  const std::optional<CropTag>& crop() const { return crop_; }

  // Null at the end. Throws Cancelled, and Error when the disk fails, or a stream fails, sends no picture, or stops
  // without saying that it is over.
  ff::PacketPtr read();
  // Once read() has thrown: the sender closed the connection, and nothing else went wrong.
  bool has_hung_up() const { return end_ && end_->has_hung_up(); }
  // The times of the video's next packets, as they are stored, which read() will still give. It may stop short.
  Times peek_video_times(std::size_t count);
  void set_patience(std::chrono::milliseconds timeout) { watch_.patience = timeout; }
  // Goes to a key frame near that time of the video, usually before it. False if it cannot.
  bool seek(std::int64_t timestamp);
  // Only for a broadcast file.
  bool seek_byte(std::int64_t byte);
  // An MPEG transport or program stream on this computer. Such files are joined and cut without mending their times.
  bool is_broadcast_file() const;
  PacketClock& clock() { return clock_; }
  // Whether the container reported damage since the last call.
  bool take_damage();

 private:
  static void close(AVFormatContext** format);
  void open();
  void find_streams();
  void limit_the_search_for_a_picture();
  void check_size(int width, int height) const;
  void check_sizes() const;
  void choose_video();
  void describe();
  Descriptor open_again() const;
  void find_crop();
  int read_within_time(AVPacket& packet);
  bool lacks_a_part(std::int64_t position) const;
  ff::PacketPtr read_next();
  void take_in(AVPacket& packet);
  bool has_overrun_a_gif() const;
  void warn_of_overrun();
  bool is_still() const;
  void start_waiting(std::chrono::seconds extra = {});
  void throw_if_unreadable() const;
  void throw_if_interrupted() const;
  [[noreturn]] void fail_to_open(int status) const;

  Address address_;
  Notify warn_;
  ff::Watch watch_;
  HeaderCopy header_;
  std::optional<RemoteInput> network_;
  std::optional<PipeInput> pipe_;
  int part_failure_ = 0;  // the error number, of a file that a playlist names
  ff::Handle<AVFormatContext, close> format_;
  int video_index_ = -1;
  SourceInfo info_;
  std::optional<CropTag> crop_;
  PacketClock clock_;
  std::deque<ff::PacketPtr> peeked_;
  std::optional<StreamEnd> end_;  // with `network_`
  std::optional<std::int64_t> last_video_time_;
  ff::Watch::Clock::duration waited_for_picture_{};
  bool has_seen_the_end_ = false;
  bool warned_of_overrun_ = false;
};

}  // namespace whet
