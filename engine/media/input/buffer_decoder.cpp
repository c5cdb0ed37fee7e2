#include "media/input/buffer_decoder.h"

extern "C" {
#include <libavutil/imgutils.h>
}

#include <algorithm>
#include <array>
#include <string>
#include <utility>

#include "media/ffmpeg/decoder.h"
#include "media/ffmpeg/log.h"
#include "media/ffmpeg/versions.h"
#include "media/input/normaliser.h"
#include "media/input/scan_judge.h"

namespace whet {
namespace {

constexpr AVRational kMicroseconds{1, 1'000'000};
constexpr AVRational kTimeBase{1, 90'000};

// In the order of BufferFormat's enumerations.
constexpr std::array kMatrices{AVCOL_SPC_SMPTE170M, AVCOL_SPC_BT709, AVCOL_SPC_BT2020_NCL};
constexpr std::array kFieldOrders{AV_FIELD_PROGRESSIVE, AV_FIELD_TB, AV_FIELD_BT};

AVCodecID codec_of(std::string_view format) {
  if (format == "mjpeg" || format == "jpeg") return AV_CODEC_ID_MJPEG;
  return format == "h264" ? AV_CODEC_ID_H264 : AV_CODEC_ID_RAWVIDEO;
}

// Null for a buffer that is too short. Rows may be padded, which FFmpeg's raw decoder could only guess at.
ff::FramePtr wrap_uncompressed(const AVPacket& packet, const BufferFormat& format, AVPixelFormat pixels) {
  ff::FramePtr picture = ff::new_frame();
  picture->format = pixels;
  picture->width = format.width;
  picture->height = format.height;
  if (av_image_fill_linesizes(picture->linesize, pixels, picture->width) < 0) return nullptr;
  if (std::cmp_greater(format.stride, picture->linesize[0])) {
    const int planes = av_pix_fmt_count_planes(pixels);
    const int shift = planes > 2 ? av_pix_fmt_desc_get(pixels)->log2_chroma_w : 0;
    for (int i = 0; i < planes; ++i) picture->linesize[i] = static_cast<int>(format.stride >> (i > 0 ? shift : 0));
  }
  const int needed = av_image_fill_pointers(picture->data, pixels, picture->height, packet.data, picture->linesize);
  if (needed < 0 || needed > packet.size) return nullptr;
  picture->buf[0] = ff::allocated(av_buffer_ref(packet.buf));
  picture->pts = packet.pts;
  picture->colorspace = kMatrices.at(static_cast<std::size_t>(format.matrix));
  picture->color_range = format.full_range ? AVCOL_RANGE_JPEG : AVCOL_RANGE_MPEG;
  return picture;
}

}  // namespace

class BufferDecoder::State {
 public:
  State(std::string_view device, const BufferFormat& format, const SourceOptions& options)
      : format_(format),
        frame_rate_(rate_after(options.deinterlace, format.rate)),
        codec_(codec_of(format.name)),
        pixels_(av_get_pix_fmt(std::string(format.name).c_str())),
        judge_(std::string(device), options.deinterlace, ff::Latency::kLow, options.warn),
        normaliser_(kTimeBase, options.deinterlace, std::nullopt, format.rate) {
    ff::capture_log();
    if (codec_ == AV_CODEC_ID_RAWVIDEO) return;
    const ff::ParametersPtr stream(ff::allocated(avcodec_parameters_alloc()));
    stream->codec_type = AVMEDIA_TYPE_VIDEO;
    stream->codec_id = codec_;
    decoder_.emplace(device, *stream, kMicroseconds, ff::Latency::kLow);
  }

  Rational frame_rate() const { return frame_rate_; }

  void offer(std::span<const std::uint8_t> buffer, std::int64_t microseconds) {
    // Later pictures are built on the one that is passed over.
    if (waiting_ && codec_ == AV_CODEC_ID_H264) decode(*waiting_);
    waiting_ = ff::new_packet();
    ff::check(av_new_packet(waiting_.get(), static_cast<int>(buffer.size())), "hold a frame");
    std::ranges::copy(buffer, waiting_->data);
    waiting_->pts = microseconds;
  }

  bool decode_newest() {
    const ff::PacketPtr packet = std::move(waiting_);
    ff::FramePtr picture = packet ? decode(*packet) : nullptr;
    if (!picture) return false;
    stamp(*picture);
    if (!ff::is_interlaced(*picture))
      ff::set_field_order(*picture, kFieldOrders.at(static_cast<std::size_t>(format_.fields)));
    if (format_.pixel_aspect != Rational()) picture->sample_aspect_ratio = ff::to_av(format_.pixel_aspect);
    judge_.push(std::move(picture));
    normaliser_.push(judge_.pull());
    return true;
  }

  std::optional<Frame> pull() {
    std::optional<Frame> frame = normaliser_.pull();
    if (frame) frame->captured = ff::to_seconds(*origin_, kMicroseconds) + frame->seconds();
    return frame;
  }

 private:
  ff::FramePtr decode(const AVPacket& packet) {
    if (!decoder_) return wrap_uncompressed(packet, format_, pixels_);
    decoder_->send(&packet);
    ff::FramePtr newest;
    while (ff::FramePtr picture = decoder_->receive()) newest = std::move(picture);
    return newest;
  }

  void stamp(AVFrame& picture) {
    if (!origin_) origin_ = picture.pts;
    last_time_ = picture.pts = std::max(av_rescale_q(picture.pts - *origin_, kMicroseconds, kTimeBase), last_time_ + 1);
    ff::duration_of(picture) = ff::to_ticks(1 / format_.rate.value(), kTimeBase);
  }

  BufferFormat format_;
  Rational frame_rate_;
  AVCodecID codec_;
  AVPixelFormat pixels_;
  ScanJudge judge_;
  Normaliser normaliser_;
  std::optional<ff::Decoder> decoder_;
  ff::PacketPtr waiting_;
  std::optional<std::int64_t> origin_;
  std::int64_t last_time_ = -1;
};

BufferDecoder::BufferDecoder(std::string_view device, const BufferFormat& format, const SourceOptions& options)
    : state_(std::make_unique<State>(device, format, options)) {}
BufferDecoder::~BufferDecoder() = default;

Rational BufferDecoder::frame_rate() const { return state_->frame_rate(); }

void BufferDecoder::offer(std::span<const std::uint8_t> buffer, std::int64_t microseconds) {
  state_->offer(buffer, microseconds);
}
bool BufferDecoder::decode_newest() { return state_->decode_newest(); }
std::optional<Frame> BufferDecoder::pull() { return state_->pull(); }

}  // namespace whet
