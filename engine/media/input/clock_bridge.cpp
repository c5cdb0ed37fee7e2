#include "media/input/clock_bridge.h"

namespace whet {

void ClockBridge::retime(AVPacket& packet, const AVStream& stream) {
  constexpr double kLongestGap = 10;
  constexpr double kLongestStepBack = 0.3;
  const AVMediaType type = stream.codecpar->codec_type;
  if (packet.dts != AV_NOPTS_VALUE && (type == AVMEDIA_TYPE_VIDEO || type == AVMEDIA_TYPE_AUDIO)) {
    const double stated = ff::to_seconds(packet.dts, stream.time_base);
    // A damaged showing time would drag every later frame along.
    if (packet.pts != AV_NOPTS_VALUE && ff::to_seconds(packet.pts, stream.time_base) > stated + kLongestGap) {
      packet.pts = AV_NOPTS_VALUE;
    }
    const auto expected = expected_.find(stream.index);
    const double jump = expected != expected_.end() ? stated + shift_ - expected->second : 0;
    if (jump > kLongestGap || jump < -kLongestStepBack) shift_ -= jump;
    expected_[stream.index] = stated + shift_ + ff::to_seconds(packet.duration, stream.time_base);
  }
  const std::int64_t shift = ff::to_ticks(shift_, stream.time_base);
  if (packet.dts != AV_NOPTS_VALUE) packet.dts += shift;
  if (packet.pts != AV_NOPTS_VALUE) packet.pts += shift;
}

}  // namespace whet
