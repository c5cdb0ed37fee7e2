#include "media/output/encoder_settings.h"

#include <algorithm>
#include <cmath>

namespace whet {

ff::Dictionary encoder_options(const EncoderSpec& spec, const EncoderUse& use, const AVFrame& first) {
  ff::Dictionary options;
  if (const QualityScale& scale = spec.quality; scale.option != nullptr) {
    const double own = std::max<double>(use.crf * scale.highest / *highest_crf(spec.codec), scale.lowest);
    options.set(scale.option, fmt::format("{:.{}f}", own, scale.has_fractions ? 2 : 0));
  }
  if (const Efforts& efforts = spec.efforts; efforts.option != nullptr) {
    const auto& values = use.recording ? efforts.for_recordings : efforts.for_files;
    options.set(efforts.option, values.at(static_cast<std::size_t>(use.encoding.speed)));
  }
  if (use.recording) options.set("g", std::max(1L, std::lround(use.frame_rate.value())));
  if (spec.tune != nullptr) spec.tune(use, first, options);
  return options;
}

ff::CodecPtr new_encoder(const AVCodec* codec, const AVFrame& picture) {
  ff::CodecPtr encoder = ff::new_codec(codec);
  encoder->width = picture.width;
  encoder->height = picture.height;
  encoder->pix_fmt = static_cast<AVPixelFormat>(picture.format);
  encoder->sample_aspect_ratio = picture.sample_aspect_ratio;
  encoder->color_range = picture.color_range;
  encoder->colorspace = picture.colorspace;
  encoder->color_trc = picture.color_trc;
  encoder->color_primaries = picture.color_primaries;
  encoder->chroma_sample_location = picture.chroma_location;
  return encoder;
}

int encode_frame(AVCodecContext& encoder, const AVFrame* frame, const std::function<void(AVPacket&)>& deliver) {
  const ff::PacketPtr packet = ff::new_packet();
  int status = avcodec_send_frame(&encoder, frame);
  while (status >= 0 && (status = avcodec_receive_packet(&encoder, packet.get())) >= 0) deliver(*packet);
  return status == AVERROR(EAGAIN) || status == AVERROR_EOF ? 0 : status;
}

}  // namespace whet
