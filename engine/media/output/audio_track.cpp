extern "C" {
#include <libavcodec/bsf.h>
}

#include <algorithm>

#include "media/output/track.h"

namespace whet {
namespace {

// What ordinary players take from each container, which is less than FFmpeg would put there.
bool can_copy(const TrackSetting& setting) {
  const AVCodecID codec = setting.input.parameters->codec_id;
  const auto among = [&](std::initializer_list<AVCodecID> codecs) { return std::ranges::count(codecs, codec) > 0; };
  if (setting.container_is("webm")) return among({AV_CODEC_ID_OPUS, AV_CODEC_ID_VORBIS});
  if (among({AV_CODEC_ID_AAC, AV_CODEC_ID_AC3, AV_CODEC_ID_EAC3, AV_CODEC_ID_ALAC})) return true;
  if (setting.container_is("mp4")) {
    return codec == AV_CODEC_ID_OPUS || (codec == AV_CODEC_ID_MP3 && setting.input.parameters->sample_rate >= 16000);
  }
  if (among({AV_CODEC_ID_MP3, AV_CODEC_ID_PCM_U8, AV_CODEC_ID_PCM_S16LE, AV_CODEC_ID_PCM_S16BE, AV_CODEC_ID_PCM_S24LE,
             AV_CODEC_ID_PCM_S24BE, AV_CODEC_ID_PCM_S32LE, AV_CODEC_ID_PCM_S32BE, AV_CODEC_ID_PCM_F32LE})) {
    return true;
  }
  return setting.container_is("mkv") && among({AV_CODEC_ID_MP2, AV_CODEC_ID_OPUS, AV_CODEC_ID_VORBIS, AV_CODEC_ID_FLAC,
                                               AV_CODEC_ID_DTS, AV_CODEC_ID_TRUEHD, AV_CODEC_ID_WAVPACK});
}

using BitstreamFilter = ff::Handle<AVBSFContext, av_bsf_free>;

// Broadcast AAC has a header on each packet, which other containers store once. FFmpeg would move it
// by itself, but not in a recording. Null for any other sound.
BitstreamFilter header_mover(const AVCodecParameters& sound) {
  if (sound.codec_id != AV_CODEC_ID_AAC || sound.extradata_size > 0) return nullptr;
  constexpr std::string_view kAction = "copy the sound";
  AVBSFContext* filter = nullptr;
  ff::check(av_bsf_list_parse_str("aac_adtstoasc", &filter), kAction);
  BitstreamFilter owner(filter);
  ff::check(avcodec_parameters_copy(filter->par_in, &sound), kAction);
  ff::check(av_bsf_init(filter), kAction);
  return owner;
}

// The sound's own packets, untouched. PCM is cut at a sample, and other codecs at a packet.
class CopiedAudio final : public Track {
 public:
  explicit CopiedAudio(const TrackSetting& setting)
      : setting_(setting),
        stream_(setting.add_stream()),
        header_mover_(header_mover(*stream_.codecpar)),
        sample_base_{1, stream_.codecpar->sample_rate},
        pcm_bytes_(av_get_exact_bits_per_sample(stream_.codecpar->codec_id) / 8 *
                   stream_.codecpar->ch_layout.nb_channels) {}

  void write(AVPacket& packet) override {
    const AVRational base = setting_.input.time_base;
    std::int64_t length = av_get_audio_frame_duration2(stream_.codecpar, packet.size);
    if (length <= 0 || (pcm_bytes_ == 0 && av_cmp_q(base, sample_base_) <= 0 && packet.duration > 0)) {
      length = av_rescale_q(std::max<std::int64_t>(packet.duration, 0), base, sample_base_);
    }
    // Matroska's milliseconds would make the packets jitter, so count samples while the two agree.
    std::int64_t time = next_time_;
    if (packet.pts != AV_NOPTS_VALUE) {
      const std::int64_t stated =
          av_rescale_q(packet.pts, base, sample_base_) - ff::to_ticks(setting_.timeline.start, sample_base_);
      const std::int64_t rounding = av_rescale_q_rnd(1, base, sample_base_, AV_ROUND_UP);
      if (!started_ || rounding <= 1 || std::abs(stated - time) > rounding) time = stated;
    }
    started_ = true;
    next_time_ = time + length;
    packet.pts = time;
    packet.duration = length;
    if (!trim(packet)) return;
    packet.dts = packet.pts;
    // It refuses only a damaged packet.
    if (header_mover_ && (av_bsf_send_packet(header_mover_.get(), &packet) < 0 ||
                          av_bsf_receive_packet(header_mover_.get(), &packet) < 0))
      return;
    setting_.muxer.write(stream_, packet, sample_base_);
  }

 private:
  // False if nothing of it is left.
  bool trim(AVPacket& packet) const {
    const Timeline& timeline = setting_.timeline;
    if (std::isfinite(timeline.end)) {
      const std::int64_t room = ff::to_ticks(timeline.end - timeline.start, sample_base_) - packet.pts;
      if (room <= 0) return false;
      packet.duration = std::min(packet.duration, room);
    }
    if (packet.pts >= 0 && (packet.flags & AV_PKT_FLAG_DISCARD) != 0) return false;
    if (pcm_bytes_ == 0) return packet.pts >= earliest_packet();
    const std::int64_t early = std::clamp<std::int64_t>(-packet.pts, 0, packet.duration);
    packet.pts += early;
    packet.duration -= early;
    packet.data += early * pcm_bytes_;
    packet.size = static_cast<int>(packet.duration * pcm_bytes_);
    return packet.size > 0;
  }

  // A decoder warms up on the packets before zero. MP4 hides them; Matroska would delay the picture for them.
  std::int64_t earliest_packet() const {
    constexpr int kWarmUpSamples = 4096;
    const bool hidden = setting_.container_is("mp4") || setting_.container_is("mov");
    return hidden ? -kWarmUpSamples : setting_.timeline.trimmed ? 0 : -kWarmUpSamples * 3 / 4;
  }

  TrackSetting setting_;
  AVStream& stream_;
  BitstreamFilter header_mover_;
  AVRational sample_base_;
  int pcm_bytes_;  // for one sample of all channels; 0 for a compressed codec
  std::int64_t next_time_ = 0;
  bool started_ = false;
};

}  // namespace

std::unique_ptr<Track> open_audio_track(const TrackSetting& setting, const Notify& warn) {
  if (!setting.input.is_known_sound()) return nullptr;
  if (can_copy(setting)) return std::make_unique<CopiedAudio>(setting);
  const auto [encoder, name] = setting.container_is("webm")  ? std::pair<const char*, const char*>("libopus", "Opus")
                               : setting.container_is("mkv") ? std::pair<const char*, const char*>("flac", "FLAC")
                                                             : std::pair<const char*, const char*>("aac", "AAC");
  try {
    auto track = open_converted_audio(setting, encoder);
    const bool mixed_down = setting.input.parameters->ch_layout.nb_channels > kMostConvertedChannels;
    warn(fmt::format("{} is converted to {} for .{}{}", setting.input.name(), name, setting.muxer.container().extension,
                     mixed_down ? ", and mixed down to 7.1" : ""));
    return track;
  } catch (const Error&) {
    return nullptr;
  }
}

}  // namespace whet
