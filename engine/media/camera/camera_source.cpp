#include "media/camera/camera_source.h"

extern "C" {
#include <libavutil/imgutils.h>
}

#include <algorithm>
#include <utility>

#include "core/limits.h"
#include "core/text.h"
#include "media/camera/capture.h"
#include "media/ffmpeg/decoder.h"
#include "media/ffmpeg/log.h"
#include "media/ffmpeg/versions.h"
#include "media/input/normaliser.h"

namespace whet {
namespace {

using namespace std::chrono_literals;

constexpr AVRational kTimeBase{1, 90'000};

// Names the first part of the request that no mode meets, and what there is instead.
[[noreturn]] void refuse(const Device& device, const std::vector<CameraMode>& modes, const CameraRequest& request) {
  const CameraRequest format_only{.pixel_format = request.pixel_format};
  const CameraRequest any_rate{request.width, request.height, 0, request.pixel_format};
  const bool has_format = choose_mode(modes, format_only).has_value();
  const bool has_size = choose_mode(modes, any_rate).has_value();
  std::vector<std::string> offered;
  for (const CameraMode& mode : modes) {
    if (has_format && !choose_mode({mode}, has_size ? any_rate : format_only)) continue;
    const std::string word = has_size     ? fmt::format("{:.4g}", mode.rate.value())
                             : has_format ? fmt::format("{}x{}", mode.width, mode.height)
                                          : mode.pixel_format;
    if (std::ranges::count(offered, word) == 0) offered.push_back(word);
  }
  const std::string asked = has_size     ? fmt::format("--rate {:g} in this mode", request.rate)
                            : has_format ? fmt::format("--size {}x{}", request.width, request.height)
                                         : "--pixel-format " + printable(request.pixel_format);
  throw UsageError("{} has no {}; use {}", device.path(), asked,
                   alternatives(std::vector<std::string_view>(offered.begin(), offered.end())));
}

CameraMode mode_for(const Device& device, const CameraRequest& request) {
  const auto modes = device.is_camera() ? camera_modes(device.path()) : std::vector<CameraMode>();
  if (modes.empty()) {
    throw CameraError(CameraError::Cause::kOther,
                      device.path() + ": it gives no pictures that Whet reads; see 'whet devices' for the cameras");
  }
  const std::optional<CameraMode> mode = choose_mode(modes, request);
  if (!mode) refuse(device, modes, request);
  check_picture_size(device.path(), mode->width, mode->height, false);
  return *mode;
}

void tag_colour(AVFrame& picture, const v4l2_pix_format& format) {
  const bool extended = format.priv == V4L2_PIX_FMT_PRIV_MAGIC;
  std::uint32_t matrix = extended ? format.ycbcr_enc : 0;
  std::uint32_t range = extended ? format.quantization : 0;
  if (matrix == V4L2_YCBCR_ENC_DEFAULT) matrix = V4L2_MAP_YCBCR_ENC_DEFAULT(format.colorspace);
  if (range == V4L2_QUANTIZATION_DEFAULT) range = V4L2_MAP_QUANTIZATION_DEFAULT(false, format.colorspace, matrix);
  picture.colorspace = matrix == V4L2_YCBCR_ENC_709 || matrix == V4L2_YCBCR_ENC_XV709 ? AVCOL_SPC_BT709
                       : matrix == V4L2_YCBCR_ENC_BT2020                              ? AVCOL_SPC_BT2020_NCL
                                                                                      : AVCOL_SPC_SMPTE170M;
  picture.color_range = range == V4L2_QUANTIZATION_FULL_RANGE ? AVCOL_RANGE_JPEG : AVCOL_RANGE_MPEG;
}

// Null for a buffer that is too short. Rows may be padded, which FFmpeg's raw decoder could only guess at.
ff::FramePtr wrap_uncompressed(const AVPacket& packet, const Capture& capture) {
  const v4l2_pix_format& granted = capture.granted();
  const AVPixelFormat format = capture.format().pixels;
  ff::FramePtr picture = ff::new_frame();
  picture->format = format;
  picture->width = static_cast<int>(granted.width);
  picture->height = static_cast<int>(granted.height);
  if (av_image_fill_linesizes(picture->linesize, format, picture->width) < 0) return nullptr;
  // The stated length is the first plane's, and the others are padded in proportion.
  if (std::cmp_greater(granted.bytesperline, picture->linesize[0])) {
    const int planes = av_pix_fmt_count_planes(format);
    const int shift = planes > 2 ? av_pix_fmt_desc_get(format)->log2_chroma_w : 0;
    for (int i = 0; i < planes; ++i)
      picture->linesize[i] = static_cast<int>(granted.bytesperline >> (i > 0 ? shift : 0));
  }
  const int needed = av_image_fill_pointers(picture->data, format, picture->height, packet.data, picture->linesize);
  if (needed < 0 || needed > packet.size) return nullptr;
  picture->buf[0] = ff::allocated(av_buffer_ref(packet.buf));
  picture->pts = packet.pts;
  tag_colour(*picture, granted);
  return picture;
}

class CameraSource final : public Source {
 public:
  CameraSource(const std::string& path, const SourceOptions& options)
      : options_(options),
        device_(path),
        capture_(device_, mode_for(device_, options.camera)),
        field_order_(capture_.field_order()),
        normaliser_(kTimeBase, options.deinterlace),
        info_{.name = device_.name(), .kind = SourceKind::kCamera, .frame_rate = capture_.rate()} {
    ff::capture_log();
    if (capture_.format().codec == AV_CODEC_ID_RAWVIDEO) return;
    const ff::ParametersPtr stream(ff::allocated(avcodec_parameters_alloc()));
    stream->codec_type = AVMEDIA_TYPE_VIDEO;
    stream->codec_id = capture_.format().codec;
    decoder_.emplace(path, *stream, AVRational{1, 1'000'000}, ff::Latency::kLow);
  }

  const SourceInfo& info() const override { return info_; }

  std::optional<Frame> read() override {
    if (std::optional<Frame> frame = std::exchange(landed_, std::nullopt)) return frame;
    const auto deadline = std::chrono::steady_clock::now() + options_.timeout;
    while (!options_.stop.stop_requested()) {
      if (std::optional<Frame> frame = normaliser_.pull()) return frame;
      if (ff::FramePtr picture = newest_picture()) {
        stamp(*picture);
        if (!ff::is_interlaced(*picture)) ff::set_field_order(*picture, field_order_);
        normaliser_.push(std::move(picture));
      } else if (std::chrono::steady_clock::now() > deadline) {
        throw CameraError(CameraError::Cause::kOther,
                          device_.path() + ": the camera sends no pictures; try another mode, or plug it in again");
      }
    }
    throw Cancelled();
  }

  void seek(double seconds, Landing /*landing*/) override {
    std::optional<Frame> frame = read();
    while (frame->seconds() < seconds - kTimeSlack) frame = read();
    landed_ = std::move(frame);
  }

 private:
  ff::FramePtr decode(const AVPacket& packet) {
    if (!decoder_) return wrap_uncompressed(packet, capture_);
    decoder_->send(&packet);
    ff::FramePtr newest;
    while (ff::FramePtr picture = decoder_->receive()) newest = std::move(picture);
    return newest;
  }

  ff::FramePtr newest_picture() {
    // The bound keeps a reader that is slower than the camera from chasing it for ever.
    constexpr int kMostSkipped = 4;
    ff::PacketPtr packet = capture_.take(50ms);
    for (int skipped = 0; packet && skipped < kMostSkipped; ++skipped) {
      ff::PacketPtr newer = capture_.take(0ms);
      if (!newer) break;
      // Later pictures are built on this one.
      if (capture_.format().codec == AV_CODEC_ID_H264) decode(*packet);
      packet = std::move(newer);
    }
    return packet ? decode(*packet) : nullptr;
  }

  void stamp(AVFrame& picture) {
    if (!origin_) origin_ = picture.pts;
    last_time_ = picture.pts =
        std::max(av_rescale_q(picture.pts - *origin_, {1, 1'000'000}, kTimeBase), last_time_ + 1);
    ff::duration_of(picture) = ff::to_ticks(1 / info_.frame_rate.value(), kTimeBase);
  }

  SourceOptions options_;
  Device device_;
  Capture capture_;
  AVFieldOrder field_order_;
  Normaliser normaliser_;
  SourceInfo info_;
  std::optional<ff::Decoder> decoder_;
  std::optional<std::int64_t> origin_;
  std::int64_t last_time_ = -1;
  std::optional<Frame> landed_;
};

}  // namespace

std::unique_ptr<Source> open_camera_source(const std::string& device, const SourceOptions& options) {
  return std::make_unique<CameraSource>(device, options);
}

}  // namespace whet
