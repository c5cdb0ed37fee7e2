// Carries a live stream on over a new connection when one is lost, with its times unbroken.
#pragma once

#include <deque>
#include <exception>
#include <map>

#include "media/input/demuxer.h"

namespace whet {

class Reconnector {
 public:
  // The video's packets keep `video_base` on every connection.
  Reconnector(Address address, SourceOptions options, AVRational video_base);

  // As Demuxer::read(), but a failure only ends the connection.
  ff::PacketPtr read(Demuxer& demuxer);
  // After a connection's end, replaces it. False if the stream is over; throws Error if it broke and stays away.
  // Either may leave no demuxer, since a sender may take only one connection at a time.
  bool reconnect(std::unique_ptr<Demuxer>& demuxer);
  // Whether an earlier connection has brought the picture of this time already.
  bool is_repeat(std::int64_t time);

 private:
  using Clock = ff::Watch::Clock;

  struct Seen {
    std::size_t fingerprint = 0;
    double offset = 0;
  };

  // Any other than the video.
  struct Track {
    ff::ParametersPtr parameters;
    AVRational time_base{};
    std::int64_t latest_time = INT64_MIN;
    bool is_given_up = false;
  };

  bool carries_on(const AVStream& stream, const AVPacket& packet);
  ff::PacketPtr read_or_end(Demuxer& demuxer);
  void join(std::size_t first_fingerprint);
  void find_offset(AVPacket& video, AVRational base);
  void note_video(Demuxer& demuxer, const AVPacket& packet, std::size_t fingerprint);
  std::unique_ptr<Demuxer> connect() const;
  bool give_up();

  Address address_;
  SourceOptions options_;
  AVRational video_base_;
  std::deque<Seen> seen_;  // the stream's first video packet, and its latest ones
  double offset_ = 0;      // seconds added to this connection's times
  std::optional<std::int64_t> latest_time_;
  std::int64_t latest_duration_ = 0;
  std::optional<std::int64_t> repeats_until_;
  Clock::time_point latest_arrival_;
  std::map<int, Track> tracks_;
  bool has_reconnected_ = false;
  bool has_given_up_ = false;

  // Of this connection.
  bool awaits_video_ = false;
  std::optional<std::int64_t> next_time_;  // of the video, until the offset is known
  bool overlaps_ = false;
  bool starts_over_ = false;
  bool has_news_ = false;
  bool has_timed_out_ = false;
  std::exception_ptr failure_;

  // Of the last connection that brought anything new.
  std::exception_ptr cause_;
  bool cause_is_hang_up_ = false;
  Clock::time_point deadline_;
};

}  // namespace whet
