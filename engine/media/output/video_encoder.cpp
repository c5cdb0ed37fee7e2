#include "media/output/video_encoder.h"

#include "core/memory.h"
#include "media/ffmpeg/decoder.h"
#include "media/ffmpeg/versions.h"
#include "media/output/encoder_settings.h"

namespace whet {
namespace {

using BufferPtr = ff::Handle<AVBufferRef, av_buffer_unref>;

}  // namespace

VideoEncoder::VideoEncoder(const EncoderChoice& choice, const EncoderUse& use, const AVFrame& first,
                           AVRational time_base, ff::Dictionary options)
    : spec_(choice.spec) {
  const AVCodec* found = avcodec_find_encoder_by_name(spec_->name);
  if (found == nullptr) {
    throw Error(Remedy::kCodec, "this FFmpeg has no {} encoder for {}; choose another codec", spec_->name,
                name_of(spec_->codec));
  }
  codec_ = new_encoder(found, first);
  codec_->field_order = ff::field_order_of(first);
  if (ff::is_interlaced(first)) codec_->flags |= AV_CODEC_FLAG_INTERLACED_DCT;
  codec_->time_base = time_base;
  codec_->framerate = ff::to_av(use.frame_rate);
  ff::set_threads(*codec_, use.recording ? ff::Latency::kLow : ff::Latency::kAny);
  if (spec_->device != AV_HWDEVICE_TYPE_NONE) use_device(choice.device);
  check(avcodec_open2(codec_.get(), found, options.address()));
}

void VideoEncoder::use_device(const std::string& node) {
  AVBufferRef* opened = nullptr;
  check(av_hwdevice_ctx_create(&opened, spec_->device, node.c_str(), nullptr, 0));
  const BufferPtr device(opened);
  // The codec frees it.
  codec_->hw_frames_ctx = ff::allocated(av_hwframe_ctx_alloc(device.get()));
  auto& surfaces = *reinterpret_cast<AVHWFramesContext*>(codec_->hw_frames_ctx->data);
  surfaces.sw_format = codec_->pix_fmt;
  surfaces.format = codec_->pix_fmt = ff::supported_by(*codec_->codec).pixel_formats[0];
  surfaces.width = codec_->width;
  surfaces.height = codec_->height;
  check(av_hwframe_ctx_init(codec_->hw_frames_ctx));
}

ff::FramePtr VideoEncoder::uploaded(const AVFrame& picture) const {
  ff::FramePtr surface = ff::new_frame();
  check(av_hwframe_get_buffer(codec_->hw_frames_ctx, surface.get(), 0));
  check(av_hwframe_transfer_data(surface.get(), &picture, 0));
  check(av_frame_copy_props(surface.get(), &picture));
  return surface;
}

void VideoEncoder::encode(const AVFrame* picture, const std::function<void(AVPacket&)>& deliver) {
  const ff::FramePtr surface = picture != nullptr && codec_->hw_frames_ctx != nullptr ? uploaded(*picture) : nullptr;
  check(encode_frame(*codec_, surface ? surface.get() : picture, deliver));
}

void VideoEncoder::check(int status) const {
  if (status >= 0) return;
  // One that fails to open has given back all that it took, which is some tens of pictures.
  constexpr std::size_t kBytesAPixel = 256;
  throw_if_memory_is_short(kBytesAPixel * codec_->width * codec_->height);
  const std::string_view codec = name_of(spec_->codec);
  if (!spec_->hardware.empty()) {
    throw Error(Remedy::kSoftwareEncoder, "{} cannot encode {}x{} as {}: {}; encode it in software", spec_->hardware,
                codec_->width, codec_->height, codec, ff::describe(status));
  }
  ff::check(status, fmt::format("encode {}x{} as {}", codec_->width, codec_->height, codec));
}

}  // namespace whet
