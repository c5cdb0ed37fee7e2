#include "media/input/packet_clock.h"

#include <algorithm>
#include <cmath>

namespace whet {
namespace {

constexpr double kLongestGap = 10;

bool remove_if_far_past_decoding(AVPacket& packet, AVRational base) {
  if (packet.pts == AV_NOPTS_VALUE ||
      ff::to_seconds(packet.pts, base) <= ff::to_seconds(packet.dts, base) + kLongestGap)
    return true;
  packet.pts = AV_NOPTS_VALUE;
  return false;
}

}  // namespace

bool PacketClock::mend(AVPacket& packet, const AVFormatContext& format) {
  const AVStream& stream = *format.streams[packet.stream_index];
  const AVMediaType type = stream.codecpar->codec_type;
  const bool is_continuous = type == AVMEDIA_TYPE_VIDEO || type == AVMEDIA_TYPE_AUDIO;
  bool plausible = true;
  double seconds = shift_;
  if (is_continuous && (format.iformat->flags & AVFMT_TS_DISCONT) == 0) {
    plausible = remove_if_past_the_end(packet, stream.time_base, format);
  } else if (is_continuous && packet.dts != AV_NOPTS_VALUE) {
    seconds = bridge_restart(packet, stream.time_base);
    plausible = remove_if_far_past_decoding(packet, stream.time_base);
  }
  const std::int64_t shift = seconds != 0 ? ff::to_ticks(seconds, stream.time_base) : 0;
  if (packet.dts != AV_NOPTS_VALUE) packet.dts += shift;
  if (packet.pts != AV_NOPTS_VALUE) packet.pts += shift;
  return plausible;
}

// Broadcast streams, and files joined end to end, restart their clock. All streams are shifted alike, but the last
// packet on the old clock may be read after the first on the new one. Returns this packet's shift.
double PacketClock::bridge_restart(const AVPacket& packet, AVRational base) {
  constexpr double kLongestStepBack = 0.3;
  constexpr double kLongestOverhang = 1;
  const double stated = ff::to_seconds(packet.dts, base);
  double& expected = expected_.try_emplace(packet.stream_index, stated + shift_).first->second;
  const double jump = stated + shift_ - expected;
  const double on_old_clock = stated + shift_before_restart_;
  const bool straggles = std::abs(jump) > kLongestOverhang && std::abs(on_old_clock - expected) < kLongestStepBack &&
                         on_old_clock < restarted_at_ + kLongestOverhang;
  if (!straggles && (jump > kLongestGap || jump < -kLongestStepBack)) {
    if (std::abs(jump) > kLongestOverhang) {
      shift_before_restart_ = shift_;
      restarted_at_ = expected;
    }
    shift_ -= jump;
  }
  const double shift = straggles ? shift_before_restart_ : shift_;
  expected = stated + shift + ff::to_seconds(packet.duration, base);
  return shift;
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
