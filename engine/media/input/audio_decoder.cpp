#include "media/input/audio_decoder.h"

#include <span>

namespace whet {

AVStream* main_audio_stream(const AVFormatContext& format) {
  AVStream* chosen = nullptr;
  for (AVStream* stream : std::span(format.streams, format.nb_streams)) {
    const AVCodecParameters& about = *stream->codecpar;
    if (about.codec_type != AVMEDIA_TYPE_AUDIO || avcodec_find_decoder(about.codec_id) == nullptr) continue;
    if ((stream->disposition & AV_DISPOSITION_DEFAULT) != 0) return stream;
    if (chosen == nullptr) chosen = stream;
  }
  return chosen;
}

AudioDecoder::AudioDecoder(std::string_view input, const AVCodecParameters& stream, AVRational time_base, double origin)
    : decoder_(input, stream, time_base, ff::Latency::kLow),
      time_base_(time_base),
      origin_(origin),
      resampler_(ff::allocated(swr_alloc())) {}

bool AudioDecoder::is_needed_from(double seconds, const AVPacket& packet) const {
  // Codecs build on earlier packets, and not every packet states its length.
  constexpr double kWarmUp = 0.25;
  return packet.pts == AV_NOPTS_VALUE ||
         ff::to_seconds(packet.pts + packet.duration, time_base_) - origin_ > seconds - kWarmUp;
}

std::optional<AudioChunk> AudioDecoder::receive() {
  const ff::FramePtr decoded = decoder_.receive();
  if (!decoded) return std::nullopt;
  if (decoded->ch_layout.order == AV_CHANNEL_ORDER_UNSPEC) {
    av_channel_layout_default(&decoded->ch_layout, decoded->ch_layout.nb_channels);
  }
  const ff::FramePtr stereo = ff::new_frame();
  stereo->format = AV_SAMPLE_FMT_S16;
  stereo->sample_rate = kAudioRate;
  av_channel_layout_default(&stereo->ch_layout, 2);
  if (swr_convert_frame(resampler_.get(), stereo.get(), decoded.get()) < 0) {
    // Broadcasts change their channels midway.
    swr_close(resampler_.get());
    ff::check(swr_convert_frame(resampler_.get(), stereo.get(), decoded.get()), "convert the audio");
  }
  const std::int64_t stated = decoded->best_effort_timestamp;
  const auto* samples = reinterpret_cast<const AudioSample*>(stereo->data[0]);
  AudioChunk chunk{.seconds = stated != AV_NOPTS_VALUE ? ff::to_seconds(stated, time_base_) - origin_ : next_time_,
                   .samples = {samples, samples + stereo->nb_samples}};
  next_time_ = chunk.end();
  return chunk;
}

void AudioDecoder::restart() {
  decoder_.restart();
  swr_close(resampler_.get());
  next_time_ = 0;
}

}  // namespace whet
