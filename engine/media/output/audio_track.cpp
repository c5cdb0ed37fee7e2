#include <algorithm>

#include "media/output/track.h"

namespace whet {
namespace {

// It is already what it would be converted to, or not enough larger to be worth the loss.
bool is_small_stereo(const StreamDescription& input, AVCodecID wanted, int bit_rate) {
  const AVCodecParameters& sound = *input.parameters;
  return sound.codec_id == wanted && sound.ch_layout.nb_channels == 2 && sound.sample_rate <= 48'000 &&
         sound.bit_rate > 0 && sound.bit_rate <= 1.1 * bit_rate;
}

// What ordinary players take from each container, which is less than FFmpeg would put there.
bool can_copy(const TrackSetting& setting) {
  const AVCodecID codec = setting.input.parameters->codec_id;
  if (setting.stereo_bit_rate) {
    const AVCodecID wanted = setting.container_is("webm") ? AV_CODEC_ID_OPUS : AV_CODEC_ID_AAC;
    return is_small_stereo(setting.input, wanted, *setting.stereo_bit_rate);
  }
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

// The sound's own packets, untouched. PCM is cut at a sample, and other codecs at a packet.
class CopiedAudio final : public Track {
 public:
  explicit CopiedAudio(const TrackSetting& setting)
      : setting_(setting),
        stream_(setting.add_stream()),
        sample_base_{1, stream_.codecpar->sample_rate},
        pcm_bytes_(av_get_exact_bits_per_sample(stream_.codecpar->codec_id) / 8 *
                   stream_.codecpar->ch_layout.nb_channels) {
    const AVCodecParameters& sound = *stream_.codecpar;
    if (sound.codec_id == AV_CODEC_ID_AAC && sound.extradata_size == 0) header_mover_.emplace(sound);
  }

  void write(AVPacket& packet) override {
    const std::optional<AacFormat> format = header_mover_ ? stated_aac_format(packet) : std::nullopt;
    if (!successor_ && format && first_format_ && format != first_format_ && is_before_end()) {
      setting_.warn(fmt::format("{} changes from {} at {} Hz to {} at {} Hz, and is converted to stay as it began",
                                setting_.input.name(), first_format_->layout, first_format_->sample_rate,
                                format->layout, format->sample_rate));
      successor_ = continue_as_converted_aac(setting_, stream_, *first_format_);
    }
    if (successor_) {
      successor_->write(packet);
      return;
    }
    retime(packet);
    if (!trim(packet) || (header_mover_ && !header_mover_->strip(packet))) return;
    // QuickTime counts PCM's samples, and ignores their times.
    if (pcm_bytes_ > 0 && setting_.container_is("mov") && !close_gap_before(packet)) return;
    if (!first_format_) first_format_ = format;
    put(packet);
  }

  void finish() override {
    if (successor_) successor_->finish();
  }

 private:
  // To samples, from the output's start.
  void retime(AVPacket& packet) {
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
  }

  bool is_before_end() const {
    return setting_.timeline.start + ff::to_seconds(next_time_, sample_base_) < setting_.timeline.end;
  }

  void put(AVPacket& packet) {
    packet.dts = packet.pts;
    written_until_ = packet.pts + packet.duration;
    setting_.muxer.write(stream_, packet, sample_base_);
  }

  // Fills a gap with silence, and cuts an overlap. False if nothing of the packet is left.
  bool close_gap_before(AVPacket& packet) {
    if (!written_until_) return true;
    const std::int64_t second = sample_base_.den;
    const std::int64_t slack = second / 25;
    const std::int64_t gap = std::min(packet.pts - *written_until_, 3600 * second);
    if (gap <= -slack) return cut_pcm_before(*written_until_, packet);
    for (std::int64_t left = gap < slack ? 0 : gap; left > 0; left -= slack + 1) {
      const ff::PacketPtr silence = ff::new_packet();
      const std::int64_t samples = std::min(left, slack + 1);
      ff::check(av_new_packet(silence.get(), static_cast<int>(samples * pcm_bytes_)), "fill a gap in the sound");
      std::fill_n(silence->data, silence->size, stream_.codecpar->codec_id == AV_CODEC_ID_PCM_U8 ? 128 : 0);
      silence->pts = *written_until_;
      silence->duration = samples;
      silence->flags = AV_PKT_FLAG_KEY;
      put(*silence);
    }
    packet.pts = *written_until_;
    return true;
  }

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
    return cut_pcm_before(0, packet);
  }

  bool cut_pcm_before(std::int64_t time, AVPacket& packet) const {
    const std::int64_t early = std::clamp<std::int64_t>(time - packet.pts, 0, packet.duration);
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
  AVRational sample_base_;
  int pcm_bytes_;  // for one sample of all channels; 0 for a compressed codec
  std::int64_t next_time_ = 0;
  std::optional<std::int64_t> written_until_;
  bool started_ = false;
  std::optional<AacHeaderMover> header_mover_;
  std::optional<AacFormat> first_format_;  // which the container states for the whole track
  std::unique_ptr<Track> successor_;       // for all that follows a change of that format
};

}  // namespace

int sending_audio_bit_rate(const StreamDescription& input) {
  constexpr int kFewestBits = 32'000;
  constexpr int kMostWorthCopying = 200'000;
  const std::int64_t own = input.parameters->bit_rate;
  if (own <= 0) return kSendingAudioBits;
  if (is_small_stereo(input, AV_CODEC_ID_AAC, kMostWorthCopying)) return static_cast<int>(own);
  return static_cast<int>(std::clamp<std::int64_t>(own, kFewestBits, kSendingAudioBits));
}

AudioEncoderName audio_encoder_for(const TrackSetting& setting) {
  if (setting.container_is("webm")) return {"libopus", "Opus"};
  if (setting.container_is("mkv") && !setting.stereo_bit_rate) return {"flac", "FLAC"};
  return {"aac", "AAC"};
}

std::unique_ptr<Track> open_audio_track(const TrackSetting& setting) {
  if (!setting.input.is_known_sound()) return nullptr;
  if (can_copy(setting)) return std::make_unique<CopiedAudio>(setting);
  const auto [encoder, name] = audio_encoder_for(setting);
  try {
    auto track = open_converted_audio(setting, encoder);
    if (setting.stereo_bit_rate) return track;
    const bool mixed_down = setting.input.parameters->ch_layout.nb_channels > kMostConvertedChannels;
    setting.warn(fmt::format("{} is converted to {} for .{}{}", setting.input.name(), name,
                             setting.muxer.container().extension, mixed_down ? ", and mixed down to 7.1" : ""));
    return track;
  } catch (const Error&) {
    return nullptr;
  }
}

}  // namespace whet
