#include "media/input/stream_end.h"

#include <algorithm>

#include "media/input/stream_facts.h"

namespace whet {

void StreamEnd::note_progress(const AVPacket& packet, const AVStream& video) {
  if (packet.stream_index != video.index || packet.pts == AV_NOPTS_VALUE) return;
  const AVRational base = video.time_base;
  progress_ = ff::to_seconds(packet.pts, base) - ff::to_seconds(std::max<std::int64_t>(video.start_time, 0), base);
}

bool StreamEnd::is_reached(const AVFormatContext& format, int status) {
  const auto broke = [&](int cause) {
    if (cause == AVERROR(ESTALE))
      return Error("{}: it changed on the server while it was read; try again", address_.name);
    return Error("{}: the connection broke ({}); check the sender and the network", address_.name, ff::describe(cause));
  };
  if (is_playlist(format)) {
    // A clip that lacks a part is only damaged.
    if (info_.live() && network_.last_part_failure() != 0) throw broke(network_.last_part_failure());
    return status == AVERROR_EOF;
  }
  // RTSP and RTP keep their connections to themselves, and a sender that has finished says so.
  if (format.pb == nullptr) {
    if (status == AVERROR_INVALIDDATA || status == AVERROR(EAGAIN)) return false;
    if (said_goodbye_ || (status == AVERROR_EOF && !info_.live())) return true;
    throw broke(status == AVERROR_EOF ? AVERROR(ECONNRESET) : status);
  }
  const int transport = format.pb->error;
  // Some protocols report a hang-up as a failure. For UDP, which has no connection, it is one.
  const bool hung_up = transport == AVERROR(EIO) && info_.live() && !address_.location.starts_with("udp:");
  if (transport < 0 && transport != AVERROR_EOF && !hung_up) throw broke(transport);
  if (status != AVERROR_EOF && !hung_up) return false;
  has_hung_up_ = info_.live() && !was_stated(hung_up ? transport : status);
  if (has_hung_up_) throw Error("{}: the sender hung up; check the sender and the network", address_.name);
  return true;
}

bool StreamEnd::was_stated(int status) const {
  constexpr double kSlack = 0.5;
  // RTMP gives another status for a lost connection.
  return network_.has_stated_end() || (address_.location.starts_with("rtmp") && status == AVERROR_EOF) ||
         (info_.duration && progress_ > *info_.duration - kSlack);
}

}  // namespace whet
