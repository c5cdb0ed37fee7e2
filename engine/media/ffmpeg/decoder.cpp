#include "media/ffmpeg/decoder.h"

#include <algorithm>

#include "core/limits.h"
#include "core/memory.h"
#include "core/parallel.h"
#include "media/ffmpeg/colour_codes.h"

namespace whet::ff {
namespace {

// FFmpeg's own VP8 and VP9 decoders ignore the alpha channel that WebM keeps beside the picture.
const AVCodec* find_decoder(const AVCodecParameters& stream) {
  const bool vpx = stream.codec_id == AV_CODEC_ID_VP8 || stream.codec_id == AV_CODEC_ID_VP9;
  if (vpx && stream.format == AV_PIX_FMT_YUVA420P) {
    const char* name = stream.codec_id == AV_CODEC_ID_VP8 ? "libvpx" : "libvpx-vp9";
    if (const AVCodec* codec = avcodec_find_decoder_by_name(name)) return codec;
  }
  return avcodec_find_decoder(stream.codec_id);
}

// What a JPEG lacks is never written, and would be green or whatever the memory held.
int get_grey_buffer(AVCodecContext* codec, AVFrame* picture, int flags) {
  const int status = avcodec_default_get_buffer2(codec, picture, flags);
  if (status < 0 || av_pix_fmt_desc_get(static_cast<AVPixelFormat>(picture->format))->comp[0].depth != 8) return status;
  for (const AVBufferRef* buffer : picture->buf) {
    if (buffer != nullptr) std::fill_n(buffer->data, buffer->size, 128);
  }
  return status;
}

}  // namespace

void set_threads(AVCodecContext& codec, Latency latency) {
  constexpr int kMostThatHelp = 16;
  // Frame threads wait on each other, so one more than the cores keeps them all busy.
  const int spare = thread_count() > 1 && latency == Latency::kAny ? 1 : 0;
  codec.thread_count = std::min(thread_count() + spare, kMostThatHelp);
  if (latency == Latency::kLow) codec.thread_type = FF_THREAD_SLICE;
}

Decoder::Decoder(std::string_view input, const AVCodecParameters& stream, AVRational time_base, Latency latency) {
  const AVCodec* codec = find_decoder(stream);
  if (codec == nullptr) {
    throw Error("{}: this FFmpeg cannot decode its codec ({}); convert it first", input,
                avcodec_get_name(stream.codec_id));
  }
  codec_ = {new_codec(codec).release(), [log = log_](AVCodecContext* context) { avcodec_free_context(&context); }};
  codec_->opaque = log_.get();
  check(avcodec_parameters_to_context(codec_.get(), &stream), fmt::format("start decoding {}", input));
  codec_->pkt_timebase = time_base;
  codec_->max_pixels = kMaxPixels;
  codec_->flags |= AV_CODEC_FLAG_UNALIGNED;  // Crop exactly.
  const bool is_jpeg = stream.codec_id == AV_CODEC_ID_MJPEG;
  if (is_jpeg) codec_->get_buffer2 = get_grey_buffer;
  // JPEG's decoder has no frame threads, and FFmpeg 5 complains when they are asked for.
  if (stream.codec_type == AVMEDIA_TYPE_VIDEO) set_threads(*codec_, is_jpeg ? Latency::kLow : latency);
  const int status = avcodec_open2(codec_.get(), codec, nullptr);
  if (status == AVERROR(ENOMEM)) throw std::bad_alloc();
  // Decoders report this with any status at all, such as "not permitted".
  if (status < 0) {
    blame_memory_if_short();
    throw Error("{}: its {} header is damaged, or of a kind that FFmpeg cannot decode; check that it plays elsewhere",
                input, avcodec_get_name(stream.codec_id));
  }
}

// Decoders give the same status for a picture that they have no memory for as for a damaged one.
void Decoder::blame_memory_if_short() const {
  constexpr std::size_t kMostBytesAPixel = 8;
  throw_if_memory_is_short(kMostBytesAPixel * codec_->width * codec_->height);
}

void Decoder::note_failure(int status) {
  if (status == AVERROR(ENOMEM)) throw std::bad_alloc();
  blame_memory_if_short();
  damaged_ = true;
}

void Decoder::send(const AVPacket* packet) {
  // An empty packet would mean the end.
  if (draining_ || (packet != nullptr && packet->size == 0)) return;
  draining_ = packet == nullptr;
  // After a seek to the last open group of pictures, H.264 would drop the frames that it still holds.
  if (draining_) codec_->flags |= AV_CODEC_FLAG_OUTPUT_CORRUPT;
  if (packet != nullptr && (packet->flags & AV_PKT_FLAG_CORRUPT) != 0) damaged_ = true;
  if (const int status = avcodec_send_packet(codec_.get(), packet); status < 0) note_failure(status);
}

FramePtr Decoder::receive() {
  // Good frames may wait behind a bad one, but a decoder may also fail for ever.
  constexpr int kMostFailures = 64;
  for (int failures = 0; failures < kMostFailures; ++failures) {
    const int status = avcodec_receive_frame(codec_.get(), next_.get());
    if (status >= 0) {
      const bool doubtful = (next_->flags & AV_FRAME_FLAG_CORRUPT) != 0;
      if (doubtful && draining_ && !delivered_) continue;
      if (next_->decode_error_flags != 0 || (doubtful && !draining_)) damaged_ = true;
      if (damaged_ || log_->complained) blame_memory_if_short();
      delivered_ = true;
      forget_unknown_colour_codes(*next_);
      return std::exchange(next_, new_frame());
    }
    if (status == AVERROR(EAGAIN) || status == AVERROR_EOF) break;
    note_failure(status);
  }
  finished_ = draining_;
  return nullptr;
}

void Decoder::restart() {
  avcodec_flush_buffers(codec_.get());
  codec_->flags &= ~AV_CODEC_FLAG_OUTPUT_CORRUPT;
  delivered_ = draining_ = finished_ = damaged_ = false;
  log_->complained = false;
}

}  // namespace whet::ff
