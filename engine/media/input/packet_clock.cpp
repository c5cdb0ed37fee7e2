#include "media/input/packet_clock.h"

#include <algorithm>
#include <cmath>

namespace whet {
namespace {

bool remove_if_far_past_decoding(AVPacket& packet, AVRational base) {
  if (packet.pts == AV_NOPTS_VALUE || packet.dts == AV_NOPTS_VALUE) return true;
  if (ff::to_seconds(packet.pts, base) <= ff::to_seconds(packet.dts, base) + kLongestClockGap) return true;
  packet.pts = AV_NOPTS_VALUE;
  return false;
}

// Outside broadcasts a long pause may be true, as in a screen recording, but not one that leaps out of the file.
bool remove_if_past_the_end(AVPacket& packet, AVRational base, const AVFormatContext& format,
                            std::optional<double>& expected) {
  constexpr double kDay = 86'400;
  const std::int64_t latest = std::max(packet.pts, packet.dts);
  if (latest == AV_NOPTS_VALUE) return true;
  const double stated = ff::to_seconds(latest, base);
  if (!expected) expected = stated;
  const auto seconds = [](std::int64_t time) {
    return ff::to_seconds(std::max<std::int64_t>(time, 0), {1, AV_TIME_BASE});
  };
  const bool has_end = format.duration > 0 && format.duration_estimation_method != AVFMT_DURATION_FROM_BITRATE;
  const double end = has_end ? seconds(format.start_time) + seconds(format.duration) : *expected + kDay;
  // A stated length may be too short, and then the times are believed.
  if (*expected <= end && stated > end + kLongestClockGap) {
    packet.pts = packet.dts = AV_NOPTS_VALUE;
    return false;
  }
  expected = stated;
  return true;
}

}  // namespace

bool PacketClock::mend(AVPacket& packet, const AVFormatContext& format) {
  const AVStream& about = *format.streams[packet.stream_index];
  const AVRational base = about.time_base;
  const bool is_continuous =
      about.codecpar->codec_type == AVMEDIA_TYPE_VIDEO || about.codecpar->codec_type == AVMEDIA_TYPE_AUDIO;
  const auto [entry, is_first] =
      streams_.try_emplace(packet.stream_index, Stream{.shift = shift_, .restarts = restarts_});
  Stream& stream = entry->second;
  if ((format.iformat->flags & AVFMT_TS_DISCONT) == 0) {
    return !is_continuous || remove_if_past_the_end(packet, base, format, stream.expected);
  }
  // A damaged header can state any frame rate.
  if (is_continuous && ff::to_seconds(packet.duration, base) > kLongestClockGap) packet.duration = 0;
  if (splices_) {
    // A packet without a place is a further piece of the one before.
    if (packet.pos >= 0 || is_first) {
      stream.shift = splices_->shift_at(packet.stream_index, packet.pos >= 0 ? packet.pos : avio_tell(format.pb));
    }
  } else if (!is_continuous) {
    stream.shift = shift_;
  } else if (packet.dts != AV_NOPTS_VALUE) {
    bridge_restart(packet, base, stream);
  }
  const std::int64_t shift = stream.shift != 0 ? ff::to_ticks(stream.shift, base) : 0;
  if (packet.dts != AV_NOPTS_VALUE) packet.dts += shift;
  if (packet.pts != AV_NOPTS_VALUE) packet.pts += shift;
  return !is_continuous || remove_if_far_past_decoding(packet, base);
}

double PacketClock::latest_expected() const {
  double latest = -HUGE_VAL;
  for (const auto& [index, stream] : streams_) {
    if (stream.is_established) latest = std::max(latest, *stream.expected);
  }
  return latest;
}

// Broadcast streams, and files joined end to end, restart their clock. All streams are shifted alike, but each
// crosses over in its own time: its last packets on the old clock may come after another's first on the new one.
void PacketClock::bridge_restart(const AVPacket& packet, AVRational base, Stream& stream) {
  constexpr double kShortestPart = 1;
  const double stated = ff::to_seconds(packet.dts, base);
  const double expected = stream.expected.value_or(stated + shift_);
  const bool is_behind = stream.restarts != restarts_;
  const bool is_on_old_clock = is_behind && std::abs(stream.shift - shift_) > kShortestPart &&
                               std::abs(stated + stream.shift - expected) < kLongestClockStepBack;
  if (!is_on_old_clock) {
    // One stream alone may fall silent for long, so only a leap past them all counts.
    const bool leaps = stated + shift_ > std::max(expected, latest_expected()) + kLongestClockGap;
    if (leaps || stated + shift_ < expected - kLongestClockStepBack) {
      // The next part waits for sound that outlasts the picture.
      const double overhang = is_behind ? 0 : latest_expected() - expected;
      shift_ = expected - stated + (overhang > kShortestPart && overhang < kLongestClockGap ? overhang : 0);
      if (leaps || !is_behind) ++restarts_;
    }
    stream.shift = shift_;
    stream.restarts = restarts_;
  }
  stream.is_established = stream.expected.has_value();
  stream.expected = stated + stream.shift + ff::to_seconds(packet.duration, base);
}

}  // namespace whet
