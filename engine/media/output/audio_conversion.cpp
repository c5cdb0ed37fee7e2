extern "C" {
#include <libavutil/audio_fifo.h>
#include <libswresample/swresample.h>
}

#include <algorithm>
#include <numbers>

#include "media/ffmpeg/decoder.h"
#include "media/output/audio_layout.h"
#include "media/output/encoder_settings.h"
#include "media/output/track.h"

namespace whet {
namespace {

constexpr std::string_view kConvertSound = "convert the sound";

// The same rate if the encoder has it; else the next above, or failing that the highest.
int choose_rate(const AVCodec& codec, int wanted) {
  const int* rates = ff::supported_by(codec).sample_rates;
  if (rates == nullptr) return wanted;
  int best = 0;
  for (const int* rate = rates; *rate != 0; ++rate) {
    if (best < wanted ? *rate > best : *rate >= wanted && *rate < best) best = *rate;
  }
  return best;
}

// Channels without places cannot be mixed down, and that must show before the export starts.
void require_mixable(const AVChannelLayout& input) {
  if (input.order != AV_CHANNEL_ORDER_UNSPEC) return;
  AVChannelLayout usual{};
  av_channel_layout_default(&usual, input.nb_channels);
  if (usual.order == AV_CHANNEL_ORDER_UNSPEC) throw Error("{} channels cannot be mixed down", input.nb_channels);
}

ff::CodecPtr open_encoder(const TrackSetting& setting, const char* name, const AacFormat* required = nullptr) {
  const AVCodec* codec = avcodec_find_encoder_by_name(name);
  if (codec == nullptr) throw Error("this FFmpeg has no {} encoder", name);
  const AVCodecParameters& input = *setting.input.parameters;
  // Not every phone plays more.
  const int wanted_rate = setting.stereo_bit_rate ? std::min(input.sample_rate, 48'000) : input.sample_rate;
  ff::CodecPtr encoder = ff::new_codec(codec);
  encoder->sample_rate = required != nullptr ? required->sample_rate : choose_rate(*codec, wanted_rate);
  encoder->time_base = {1, encoder->sample_rate};
  encoder->sample_fmt = ff::supported_by(*codec).sample_formats[0];
  if (codec->id == AV_CODEC_ID_FLAC && av_get_bytes_per_sample(static_cast<AVSampleFormat>(input.format)) > 2) {
    encoder->sample_fmt = AV_SAMPLE_FMT_S32;
  }
  if (required != nullptr) {
    ff::check(av_channel_layout_from_string(&encoder->ch_layout, required->layout), kConvertSound);
  } else {
    require_mixable(input.ch_layout);
    const std::uint64_t places =
        setting.stereo_bit_rate ? AV_CH_LAYOUT_STEREO : standard_layout(input.ch_layout, codec->id);
    ff::check(av_channel_layout_from_mask(&encoder->ch_layout, places), kConvertSound);
  }
  constexpr int kBitsForAChannel = 112'000;
  encoder->bit_rate =
      std::int64_t{std::min(kBitsForAChannel, 4 * encoder->sample_rate)} * encoder->ch_layout.nb_channels;
  if (setting.stereo_bit_rate) encoder->bit_rate = std::min<std::int64_t>(encoder->bit_rate, *setting.stereo_bit_rate);
  if (setting.muxer.wants_global_header()) encoder->flags |= AV_CODEC_FLAG_GLOBAL_HEADER;
  ff::Dictionary options;
  // Unless it is told, libopus puts the channels of 5.0 and 6.1 in the wrong places.
  if (codec->id == AV_CODEC_ID_OPUS && encoder->ch_layout.nb_channels > 2) options.set("mapping_family", 1);
  ff::check(avcodec_open2(encoder.get(), codec, options.address()), kConvertSound);
  return encoder;
}

// Decoded, resampled and encoded again, cut at a sample. Gaps in the input become silence, and overlaps go.
class ConvertedAudio final : public Track {
 public:
  // `begun` is a stream that already has packets, and otherwise one is added.
  ConvertedAudio(const TrackSetting& setting, ff::CodecPtr encoder, AVStream* begun = nullptr)
      : setting_(setting),
        decoder_(setting.input.name(), *setting.input.parameters, setting.input.time_base, ff::Latency::kAny),
        encoder_(std::move(encoder)),
        stream_(begun != nullptr ? *begun : setting.add_stream(encoder_.get())),
        queue_(ff::allocated(av_audio_fifo_alloc(encoder_->sample_fmt, encoder_->ch_layout.nb_channels, 1))),
        drops_next_packet_(begun != nullptr),
        warned_of_channels_(begun != nullptr) {}

  void write(AVPacket& packet) override { decode(&packet); }

  void finish() override {
    decode(nullptr);
    if (resampler_) resample(nullptr);
    encode_while_at_least(1);
    encode(nullptr);
  }

 private:
  int queued() const { return av_audio_fifo_size(queue_.get()); }

  ff::FramePtr output_frame(int samples) const {
    ff::FramePtr frame = ff::new_frame();
    frame->format = encoder_->sample_fmt;
    frame->sample_rate = encoder_->sample_rate;
    frame->nb_samples = samples;
    ff::check(av_channel_layout_copy(&frame->ch_layout, &encoder_->ch_layout), kConvertSound);
    if (samples > 0) ff::check(av_frame_get_buffer(frame.get(), 0), kConvertSound);
    return frame;
  }

  void enqueue(const AVFrame& frame) {
    if (frame.nb_samples == 0) return;
    ff::check(av_audio_fifo_write(queue_.get(), reinterpret_cast<void**>(frame.extended_data), frame.nb_samples),
              kConvertSound);
  }

  void decode(const AVPacket* packet) {
    decoder_.send(packet);
    while (const ff::FramePtr sound = decoder_.receive()) {
      if (sound->ch_layout.order == AV_CHANNEL_ORDER_UNSPEC) {
        av_channel_layout_default(&sound->ch_layout, sound->ch_layout.nb_channels);
      }
      const int most_channels =
          std::max(encoder_->ch_layout.nb_channels, setting_.input.parameters->ch_layout.nb_channels);
      if (sound->ch_layout.nb_channels > most_channels && !std::exchange(warned_of_channels_, true)) {
        setting_.warn(
            fmt::format("{} gains channels midway, and is mixed down to stay as it began", setting_.input.name()));
      }
      if (sound->best_effort_timestamp != AV_NOPTS_VALUE) {
        const double seconds = ff::to_seconds(sound->best_effort_timestamp, setting_.input.time_base);
        catch_up_to(ff::to_ticks(seconds - setting_.timeline.start, encoder_->time_base));
      }
      resample(sound.get());
      encode_while_at_least(encoder_->frame_size);
    }
  }

  void catch_up_to(std::int64_t time) {
    if (!std::exchange(started_, true)) position_ = time;
    const std::int64_t gap = time - position_ - queued();
    const int rate = encoder_->sample_rate;
    if (gap <= -rate / 25) surplus_ = -gap;
    if (gap < rate / 25) return;
    // Of a very long gap, only enough to end on a whole frame is filled.
    const int filled = gap <= 30 * std::int64_t{rate} ? static_cast<int>(gap) : encoder_->frame_size;
    const ff::FramePtr silence = output_frame(filled);
    av_samples_set_silence(silence->extended_data, 0, filled, encoder_->ch_layout.nb_channels, encoder_->sample_fmt);
    enqueue(*silence);
    encode_while_at_least(encoder_->frame_size);
    position_ += gap - filled;
  }

  void open_resampler(const AVFrame& sound, std::vector<int> order) {
    resampler_.reset(ff::allocated(swr_alloc()));
    channel_order_ = std::move(order);
    if (!channel_order_.empty())
      ff::check(swr_set_channel_mapping(resampler_.get(), channel_order_.data()), kConvertSound);
    if (encoder_->ch_layout.nb_channels != 2) return;
    // A mix of many channels must not clip, and one channel in two is to stay as loud.
    av_opt_set_double(resampler_.get(), "rematrix_maxval", 1, 0);
    if (sound.ch_layout.nb_channels == 1)
      av_opt_set_double(resampler_.get(), "rematrix_volume", std::numbers::sqrt2, 0);
  }

  void resample(AVFrame* sound) {
    std::vector<int> order = sound != nullptr ? move_surrounds_to_the_sides(sound->ch_layout) : std::vector<int>();
    if (!order.empty()) ff::forget_old_channel_layout(*sound);
    if (!resampler_) open_resampler(*sound, order);
    ff::FramePtr converted = output_frame(0);
    int status = swr_convert_frame(resampler_.get(), converted.get(), sound);
    if (status < 0 && sound != nullptr) {
      // Broadcasts change their channels midway.
      open_resampler(*sound, std::move(order));
      converted = output_frame(0);
      status = swr_convert_frame(resampler_.get(), converted.get(), sound);
    }
    ff::check(status, kConvertSound);
    enqueue(*converted);
  }

  void encode_while_at_least(int fewest) {
    const Timeline& timeline = setting_.timeline;
    av_audio_fifo_drain(queue_.get(), static_cast<int>(std::min<std::int64_t>(std::exchange(surplus_, 0), queued())));
    const int early = static_cast<int>(std::clamp<std::int64_t>(-position_, 0, queued()));
    av_audio_fifo_drain(queue_.get(), early);
    position_ += early;
    const std::int64_t end =
        std::isfinite(timeline.end) ? ff::to_ticks(timeline.end - timeline.start, encoder_->time_base) : INT64_MAX;
    while (queued() >= fewest && position_ < end) {
      const int count =
          static_cast<int>(std::min<std::int64_t>(std::min(queued(), encoder_->frame_size), end - position_));
      const ff::FramePtr frame = output_frame(count);
      av_audio_fifo_read(queue_.get(), reinterpret_cast<void**>(frame->extended_data), count);
      frame->pts = position_;
      position_ += count;
      encode(frame.get());
    }
    if (position_ >= end) av_audio_fifo_reset(queue_.get());
  }

  void encode(const AVFrame* frame) {
    const int status = encode_frame(*encoder_, frame, [&](AVPacket& packet) {
      if (!std::exchange(drops_next_packet_, false)) setting_.muxer.write(stream_, packet, encoder_->time_base);
    });
    ff::check(status, kConvertSound);
  }

  TrackSetting setting_;
  ff::Decoder decoder_;
  ff::CodecPtr encoder_;
  AVStream& stream_;
  ff::Handle<SwrContext, swr_free> resampler_;
  std::vector<int> channel_order_;  // which the resampler points to
  ff::Handle<AVAudioFifo, av_audio_fifo_free> queue_;
  std::int64_t position_ = 0;  // of the queue's first sample
  std::int64_t surplus_ = 0;   // samples by which the sound has run ahead of its own times
  bool started_ = false;
  bool drops_next_packet_;  // an encoder's first is its warm-up, for which there is no room midway
  bool warned_of_channels_;
};

}  // namespace

std::unique_ptr<Track> open_converted_audio(const TrackSetting& setting, const char* encoder) {
  return std::make_unique<ConvertedAudio>(setting, open_encoder(setting, encoder));
}

std::unique_ptr<Track> continue_as_converted_aac(const TrackSetting& setting, AVStream& stream,
                                                 const AacFormat& format) {
  return std::make_unique<ConvertedAudio>(setting, open_encoder(setting, "aac", &format), &stream);
}

}  // namespace whet
