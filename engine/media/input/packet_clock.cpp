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

std::optional<double> stated_end(const AVFormatContext& format) {
  if (format.duration <= 0 || format.duration_estimation_method == AVFMT_DURATION_FROM_BITRATE) return std::nullopt;
  constexpr AVRational kBase{1, AV_TIME_BASE};
  return ff::to_seconds(std::max<std::int64_t>(format.start_time, 0), kBase) + ff::to_seconds(format.duration, kBase);
}

// Where a container states no length for a frame, FFmpeg takes it from the codec's header.
void limit_length_to_the_end(AVPacket& packet, AVRational base, const AVFormatContext& format) {
  const double length = ff::to_seconds(packet.duration, base);
  if (length <= kLongestUsualFrame) return;
  const std::optional<double> end = stated_end(format);
  const double left = end && packet.pts != AV_NOPTS_VALUE ? *end - ff::to_seconds(packet.pts, base) : 0;
  if (left > 0) {
    if (length > left + kLongestUsualFrame) packet.duration = ff::to_ticks(left, base);
  } else if (length > kLongestUntimedFrame) {
    packet.duration = 0;
  }
}

// Outside broadcasts a long pause may be true, as in a screen recording, but not one that leaps out of the file.
bool remove_if_past_the_end(AVPacket& packet, AVRational base, const AVFormatContext& format,
                            std::optional<double>& expected) {
  constexpr double kDay = 86'400;
  const std::int64_t latest = std::max(packet.pts, packet.dts);
  if (latest == AV_NOPTS_VALUE) return true;
  const double stated = ff::to_seconds(latest, base);
  if (!expected) expected = stated;
  const double end = stated_end(format).value_or(*expected + kDay);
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
    if (about.codecpar->codec_type == AVMEDIA_TYPE_VIDEO) limit_length_to_the_end(packet, base, format);
    return !is_continuous || remove_if_past_the_end(packet, base, format, stream.expected);
  }
  if (is_continuous) limit_length_to_the_step(packet, base, stream);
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

// A broadcast states no lengths, and FFmpeg takes them from the codec's header.
void PacketClock::limit_length_to_the_step(AVPacket& packet, AVRational base, Stream& stream) {
  if (packet.dts != AV_NOPTS_VALUE) {
    const std::int64_t step = packet.dts - stream.last_dts.value_or(packet.dts);
    if (step > 0 && ff::to_seconds(step, base) <= kLongestClockGap) stream.step = step;
    stream.last_dts = packet.dts;
  }
  if (ff::to_seconds(packet.duration, base) > kLongestUsualFrame)
    packet.duration = std::min(packet.duration, stream.step);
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
