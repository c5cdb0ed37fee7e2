#include <algorithm>
#include <optional>

#include "media/ffmpeg/decoder.h"
#include "media/output/track.h"
#include "media/tags/tag_names.h"

namespace whet {
namespace {

constexpr std::string_view kConvertSubtitles = "convert the subtitles";

AVCodecID text_codec_for(const TrackSetting& setting) {
  if (setting.container_is("webm")) return AV_CODEC_ID_WEBVTT;
  return setting.container_is("mkv") ? AV_CODEC_ID_SUBRIP : AV_CODEC_ID_MOV_TEXT;
}

bool can_copy_subtitles(const TrackSetting& setting) {
  constexpr std::array kAlsoInMatroska{AV_CODEC_ID_ASS, AV_CODEC_ID_WEBVTT, AV_CODEC_ID_DVD_SUBTITLE,
                                       AV_CODEC_ID_DVB_SUBTITLE, AV_CODEC_ID_HDMV_PGS_SUBTITLE};
  const AVCodecID codec = setting.input.parameters->codec_id;
  return codec == text_codec_for(setting) ||
         (setting.container_is("mkv") && std::ranges::count(kAlsoInMatroska, codec) > 0);
}

// These state no length: each packet holds until the next, and may build on those before.
bool is_shown_until_replaced(AVCodecID codec) {
  return codec == AV_CODEC_ID_HDMV_PGS_SUBTITLE || codec == AV_CODEC_ID_DVB_SUBTITLE;
}

// On a DVD, a subtitle's length is inside its own data.
std::int64_t decoded_length(const StreamDescription& input, AVPacket& packet) {
  ff::Decoder decoder(input.name(), *input.parameters, input.time_base, ff::Latency::kAny);
  AVSubtitle subtitle{};
  const ff::Handle<AVSubtitle, avsubtitle_free> owner(&subtitle);
  int decoded = 0;
  if (avcodec_decode_subtitle2(&decoder.context(), &subtitle, &decoded, &packet) < 0 || decoded == 0) return 0;
  return av_rescale_q(subtitle.end_display_time, {1, 1000}, input.time_base);
}

// From one text format to another, by way of FFmpeg's common form.
class TextConverter {
 public:
  explicit TextConverter(const TrackSetting& setting)
      : decoder_(setting.input.name(), *setting.input.parameters, setting.input.time_base, ff::Latency::kAny) {
    const AVCodec* codec = avcodec_find_encoder(text_codec_for(setting));
    if (codec == nullptr) throw Error("this FFmpeg has no encoder to {}", kConvertSubtitles);
    encoder_ = ff::new_codec(codec);
    encoder_->time_base = {1, 1000};
    const AVCodecContext& from = decoder_.context();
    encoder_->subtitle_header = static_cast<std::uint8_t*>(ff::allocated(av_mallocz(from.subtitle_header_size + 1)));
    encoder_->subtitle_header_size = from.subtitle_header_size;
    std::copy_n(from.subtitle_header, from.subtitle_header_size, encoder_->subtitle_header);
    ff::check(avcodec_open2(encoder_.get(), codec, nullptr), kConvertSubtitles);
  }

  const AVCodecContext* encoder() const { return encoder_.get(); }

  // Null for a packet that shows nothing.
  ff::PacketPtr convert(AVPacket& packet) {
    AVSubtitle subtitle{};
    const ff::Handle<AVSubtitle, avsubtitle_free> owner(&subtitle);
    int decoded = 0;
    if (avcodec_decode_subtitle2(&decoder_.context(), &subtitle, &decoded, &packet) < 0 || decoded == 0 ||
        subtitle.num_rects == 0) {
      return nullptr;
    }
    subtitle.start_display_time = 0;
    ff::PacketPtr converted = ff::new_packet();
    // Markup may grow several times over.
    ff::check(av_new_packet(converted.get(), 4096 + 16 * std::min(packet.size, 1 << 20)), kConvertSubtitles);
    const int size = avcodec_encode_subtitle(encoder_.get(), converted->data, converted->size, &subtitle);
    if (size <= 0) return nullptr;
    av_shrink_packet(converted.get(), size);
    converted->flags = AV_PKT_FLAG_KEY;
    return converted;
  }

 private:
  ff::Decoder decoder_;
  ff::CodecPtr encoder_;
};

class SubtitleTrack final : public Track {
 public:
  SubtitleTrack(const TrackSetting& setting, std::optional<TextConverter> converter)
      : setting_(setting),
        converter_(std::move(converter)),
        stream_(setting.add_stream(converter_ ? converter_->encoder() : nullptr)) {}

  void write(AVPacket& packet) override {
    if (packet.pts == AV_NOPTS_VALUE) return;
    if (!setting_.keeps_location &&
        states_coordinates({reinterpret_cast<const char*>(packet.data), static_cast<std::size_t>(packet.size)}))
      return;
    if (packet.duration <= 0 && stream_.codecpar->codec_id == AV_CODEC_ID_DVD_SUBTITLE) {
      packet.duration = decoded_length(setting_.input, packet);
    }
    const AVRational base = setting_.input.time_base;
    const Timeline& timeline = setting_.timeline;
    const double shown = ff::to_seconds(packet.pts, base);
    const double from = std::max(shown, timeline.start);
    const double to = std::min(shown + ff::to_seconds(packet.duration, base), timeline.end);
    const bool is_over = shown < timeline.start && to <= from;
    if (from >= timeline.end || (is_over && !is_shown_until_replaced(stream_.codecpar->codec_id))) return;
    const ff::PacketPtr converted = converter_ ? converter_->convert(packet) : nullptr;
    if (converter_ && !converted) return;
    AVPacket& written = converted ? *converted : packet;
    written.pts = written.dts = ff::to_ticks(from - timeline.start, base);
    written.duration = ff::to_ticks(std::max(to - from, 0.0), base);
    setting_.muxer.write(stream_, written, base);
  }

 private:
  TrackSetting setting_;
  std::optional<TextConverter> converter_;
  AVStream& stream_;
};

}  // namespace

std::unique_ptr<Track> open_subtitle_track(const TrackSetting& setting) {
  if (can_copy_subtitles(setting)) return std::make_unique<SubtitleTrack>(setting, std::nullopt);
  const AVCodecDescriptor* about = avcodec_descriptor_get(setting.input.parameters->codec_id);
  if (about == nullptr || (about->props & AV_CODEC_PROP_TEXT_SUB) == 0) return nullptr;
  try {
    return std::make_unique<SubtitleTrack>(setting, TextConverter(setting));
  } catch (const Error&) {
    return nullptr;
  }
}

}  // namespace whet
