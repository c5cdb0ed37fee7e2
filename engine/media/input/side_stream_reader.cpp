#include "media/input/side_stream_reader.h"

#include <algorithm>
#include <span>

#include "media/input/late_sound.h"

namespace whet {
namespace {

std::optional<double> time_of(const AVPacket& packet, const Demuxer& demuxer) {
  if (packet.pts == AV_NOPTS_VALUE) return std::nullopt;
  return ff::to_seconds(packet.pts, demuxer.format().streams[packet.stream_index]->time_base);
}

}  // namespace

SideStreamReader::SideStreamReader(const Demuxer& demuxer, const Address& address, const SourceOptions& options)
    : side_streams_(std::make_shared<SideStreams>(demuxer.format(), demuxer.video())), warn_(options.warn) {
  if (address.kind == Address::Kind::kFile) describe_late_sound(address, options, *side_streams_);
  for (const StreamDescription& stream : side_streams_->others) {
    if (stream.type() == AVMEDIA_TYPE_AUDIO) sound_reached_[stream.index] = -HUGE_VAL;
    if (stream.type() == AVMEDIA_TYPE_SUBTITLE) subtitles_[stream.index] = {};
  }
  for (const AVStream* stream : std::span(demuxer.format().streams, demuxer.format().nb_streams)) {
    known_streams_.insert(stream->index);
  }
}

void SideStreamReader::keep(const Demuxer& demuxer, ff::PacketPtr packet) {
  const int index = packet->stream_index;
  // MPEG streams and FLV may announce a track anywhere, but an output's tracks are fixed at its start.
  if (known_streams_.insert(index).second) {
    warn_(fmt::format("left out, since it begins too late in {}: {}", demuxer.info().name,
                      StreamDescription(*demuxer.format().streams[index]).name()));
  }
  if (!wants(index)) return;
  if (const std::optional<double> time = time_of(*packet, demuxer)) {
    if (const auto track = subtitles_.find(index); track != subtitles_.end()) {
      if (*time <= track->second.reached_before_seek) return;
      track->second.reached = *time;
    } else {
      sound_reached_[index] = *time;
    }
  }
  side_streams_->spools.at(index).push(std::move(packet));
}

void SideStreamReader::look_into(const Demuxer& demuxer, const AVPacket& picture) {
  const AVCodecID codec = demuxer.video().codecpar->codec_id;
  CamcorderLog& log = side_streams_->camcorder;
  if ((codec != AV_CODEC_ID_DVVIDEO && codec != AV_CODEC_ID_H264) || !log.is_open()) return;
  const std::string_view bytes(reinterpret_cast<const char*>(picture.data), picture.size);
  log.note(time_of(picture, demuxer).value_or(0),
           codec == AV_CODEC_ID_DVVIDEO ? stamp_in_dv(bytes) : stamp_in_h264(bytes));
}

void SideStreamReader::read_sound_until(Demuxer& demuxer, double end) {
  // A pipe may never end, so a track that has fallen silent is given up on.
  constexpr double kLongestLag = 10;
  while (std::ranges::any_of(sound_reached_, [&](const auto& sound) { return sound.second < end; })) {
    ff::PacketPtr packet = demuxer.read();
    if (!packet) return;
    const std::optional<double> time = time_of(*packet, demuxer);
    if (!time) continue;
    if (*time <= end + kLongestLag) {
      keep(demuxer, std::move(packet));
    } else if (!demuxer.info().seekable) {
      return;
    }
  }
}

void SideStreamReader::read_subtitles_until(Demuxer& demuxer, double start) {
  // Looking back costs reading that much of the file.
  constexpr double kLongestSubtitle = 60;
  if (subtitles_.empty()) return;
  if (const double from = start - kLongestSubtitle; from > side_streams_->first_frame_time) {
    if (!demuxer.seek(ff::to_ticks(from, demuxer.video().time_base))) return;
    for (auto& [index, track] : subtitles_) {
      side_streams_->spools.at(index).clear();
      track = {};
    }
  }
  while (ff::PacketPtr packet = demuxer.read()) {
    const std::optional<double> time = time_of(*packet, demuxer);
    if (!time) continue;
    if (packet->stream_index == demuxer.video().index && *time >= start) return;
    if (subtitles_.contains(packet->stream_index) && *time < start) keep(demuxer, std::move(packet));
  }
}

void SideStreamReader::restart() {
  for (auto& [index, reached] : sound_reached_) {
    side_streams_->spools.at(index).clear();
    reached = -HUGE_VAL;
  }
  for (auto& [index, track] : subtitles_) track.reached_before_seek = track.reached;
}

}  // namespace whet
