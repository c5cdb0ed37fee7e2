#include "media/input/late_sound.h"

#include "media/ffmpeg/decoder.h"
#include "media/input/demuxer.h"

namespace whet {
namespace {

// Broadcasts announce tracks that never come, so the search has an end.
constexpr std::int64_t kFurthestByte = std::int64_t{1} << 30;

bool describe_from(const AVPacket& packet, const AVStream& stream, StreamDescription& track) {
  if (avcodec_find_decoder(stream.codecpar->codec_id) == nullptr) return false;
  ff::Decoder decoder(track.name(), *stream.codecpar, stream.time_base, ff::Latency::kAny);
  decoder.send(&packet);
  if (!decoder.receive()) return false;
  ff::check(avcodec_parameters_from_context(track.parameters.get(), &decoder.context()), "describe " + track.name());
  return true;
}

}  // namespace

void describe_late_sound(const Address& file, const SourceOptions& options, SideStreams& side_streams) {
  std::map<int, StreamDescription*> unknown;
  for (StreamDescription& track : side_streams.others) {
    if (track.type() == AVMEDIA_TYPE_AUDIO && !track.is_known_sound()) unknown[track.index] = &track;
  }
  if (unknown.empty()) return;
  Demuxer demuxer(file, options);
  while (!unknown.empty()) {
    const ff::PacketPtr packet = demuxer.read();
    if (!packet || packet->pos > kFurthestByte) return;
    const auto track = unknown.find(packet->stream_index);
    if (track != unknown.end() && describe_from(*packet, *demuxer.format().streams[track->first], *track->second)) {
      unknown.erase(track);
    }
  }
}

}  // namespace whet
