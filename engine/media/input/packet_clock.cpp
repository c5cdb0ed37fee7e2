#include "media/input/packet_clock.h"

#include <algorithm>

namespace whet {
namespace {

constexpr double kLongestGap = 10;

}  // namespace

bool PacketClock::mend(AVPacket& packet, const AVFormatContext& format) {
  const AVStream& stream = *format.streams[packet.stream_index];
  const AVMediaType type = stream.codecpar->codec_type;
  bool plausible = true;
  if (type == AVMEDIA_TYPE_VIDEO || type == AVMEDIA_TYPE_AUDIO) {
    plausible = (format.iformat->flags & AVFMT_TS_DISCONT) != 0
                    ? bridge_restart(packet, stream.time_base)
                    : remove_if_past_the_end(packet, stream.time_base, format);
  }
  const std::int64_t shift = shift_ != 0 ? ff::to_ticks(shift_, stream.time_base) : 0;
  if (packet.dts != AV_NOPTS_VALUE) packet.dts += shift;
  if (packet.pts != AV_NOPTS_VALUE) packet.pts += shift;
  return plausible;
}

// Broadcast streams, and files joined end to end, restart their clock. All streams are shifted alike.
bool PacketClock::bridge_restart(AVPacket& packet, AVRational base) {
  constexpr double kLongestStepBack = 0.3;
  if (packet.dts == AV_NOPTS_VALUE) return true;
  const double stated = ff::to_seconds(packet.dts, base);
  const auto expected = expected_.find(packet.stream_index);
  const double jump = expected != expected_.end() ? stated + shift_ - expected->second : 0;
  if (jump > kLongestGap || jump < -kLongestStepBack) shift_ -= jump;
  expected_[packet.stream_index] = stated + shift_ + ff::to_seconds(packet.duration, base);
  if (packet.pts == AV_NOPTS_VALUE || ff::to_seconds(packet.pts, base) <= stated + kLongestGap) return true;
  packet.pts = AV_NOPTS_VALUE;
  return false;
}

// Elsewhere a long pause may be true, as in a screen recording, but not one that leaps out of the file.
bool PacketClock::remove_if_past_the_end(AVPacket& packet, AVRational base, const AVFormatContext& format) {
  constexpr double kDay = 86'400;
  const std::int64_t latest = std::max(packet.pts, packet.dts);
  if (latest == AV_NOPTS_VALUE) return true;
  const double stated = ff::to_seconds(latest, base);
  double& expected = expected_.try_emplace(packet.stream_index, stated).first->second;
  const auto seconds = [](std::int64_t time) {
    return ff::to_seconds(std::max<std::int64_t>(time, 0), {1, AV_TIME_BASE});
  };
  const bool has_end = format.duration > 0 && format.duration_estimation_method != AVFMT_DURATION_FROM_BITRATE;
  const double end = has_end ? seconds(format.start_time) + seconds(format.duration) : expected + kDay;
  // A stated length may be too short, and then the times are believed.
  if (expected <= end && stated > end + kLongestGap) {
    packet.pts = packet.dts = AV_NOPTS_VALUE;
    return false;
  }
  expected = stated;
  return true;
}

}  // namespace whet
