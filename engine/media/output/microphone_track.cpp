#include "media/output/microphone_track.h"

#include <cstring>

#include "core/steady_time.h"

namespace whet {
namespace {

StreamDescription describe_microphone() {
  const ff::Handle<AVFormatContext, avformat_free_context> holder(ff::allocated(avformat_alloc_context()));
  AVStream& stream = *ff::allocated(avformat_new_stream(holder.get(), nullptr));
  stream.time_base = {1, kAudioRate};
  stream.disposition = AV_DISPOSITION_DEFAULT;
  AVCodecParameters& about = *stream.codecpar;
  about.codec_type = AVMEDIA_TYPE_AUDIO;
  about.codec_id = AV_NE(AV_CODEC_ID_PCM_S16BE, AV_CODEC_ID_PCM_S16LE);
  about.format = AV_SAMPLE_FMT_S16;
  about.sample_rate = kAudioRate;
  av_channel_layout_default(&about.ch_layout, 2);
  return StreamDescription(stream);
}

}  // namespace

MicrophoneTrack::MicrophoneTrack(Muxer& muxer, const WriterOptions& options, const Frame& first)
    : description_(describe_microphone()),
      sync_(*options.microphone, [this](std::span<const AudioSample> samples) { encode(samples); }),
      start_(first.seconds()),
      frame_length_(1 / options.frame_rate.value()) {
  const TrackSetting setting{muxer, description_, timeline_, options.warn};
  track_ = open_converted_audio(setting, audio_encoder_for(setting).encoder);
}

void MicrophoneTrack::follow(const Frame& frame) {
  end_ = frame.seconds() - start_ + frame_length_;
  sync_.follow(frame.seconds() - start_, frame.captured > 0 ? frame.captured : steady_seconds());
}

void MicrophoneTrack::finish() {
  sync_.finish(end_);
  track_->finish();
}

void MicrophoneTrack::encode(std::span<const AudioSample> samples) {
  const ff::PacketPtr packet = ff::new_packet();
  ff::check(av_new_packet(packet.get(), static_cast<int>(samples.size_bytes())), "record the microphone");
  std::memcpy(packet->data, samples.data(), samples.size_bytes());
  packet->pts = packet->dts = encoded_;
  packet->duration = std::ssize(samples);
  encoded_ += packet->duration;
  track_->write(*packet);
}

}  // namespace whet
