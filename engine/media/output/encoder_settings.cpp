#include "media/output/encoder_settings.h"

extern "C" {
#include <libavutil/mastering_display_metadata.h>
}

#include <algorithm>
#include <cmath>

#include "core/parallel.h"
#include "media/usual_crf.h"

namespace whet {
namespace {

template <typename T>
const T* side_data(const AVFrame& frame, AVFrameSideDataType type) {
  const AVFrameSideData* entry = av_frame_get_side_data(&frame, type);
  return entry != nullptr && entry->size >= sizeof(T) ? reinterpret_cast<const T*>(entry->data) : nullptr;
}

// x265 writes HDR metadata into the stream only when it is spelled out.
std::string x265_hdr_parameters(const AVFrame& first) {
  std::string text;
  const auto* display = side_data<AVMasteringDisplayMetadata>(first, AV_FRAME_DATA_MASTERING_DISPLAY_METADATA);
  // Where only one half is known, the other is zeros or as it was coded.
  if (display != nullptr && (display->has_primaries != 0 || display->has_luminance != 0)) {
    const auto pair = [](AVRational a, AVRational b, double unit) {
      const auto steps = [=](AVRational value) { return value.den == 0 ? 0 : std::llround(av_q2d(value) * unit); };
      return fmt::format("({},{})", steps(a), steps(b));
    };
    const auto point = [&](const AVRational* xy) { return pair(xy[0], xy[1], 50000); };
    text += fmt::format(":master-display=G{}B{}R{}WP{}L{}", point(display->display_primaries[1]),
                        point(display->display_primaries[2]), point(display->display_primaries[0]),
                        point(display->white_point), pair(display->max_luminance, display->min_luminance, 10000));
  }
  if (const auto* light = side_data<AVContentLightMetadata>(first, AV_FRAME_DATA_CONTENT_LIGHT_LEVEL)) {
    text += fmt::format(":max-cll={},{}", light->MaxCLL, light->MaxFALL);
  }
  return text;
}

class Chooser {
 public:
  Chooser(const WriterOptions& writer, const AVFrame& first) : writer_(writer), first_(first) {}

  const char* choose(Codec codec) {
    if (writer_.recording) options.set("g", std::max(1L, std::lround(writer_.frame_rate.value())));
    switch (codec) {
      case Codec::kH264:
        set_x26x(usual_crf(codec), by_speed("veryfast", "medium", "slow"),
                 by_speed("ultrafast", "superfast", "veryfast"));
        if (!writer_.recording) keep_fine_grain();
        return "libx264";
      case Codec::kHevc:
        set_x26x(usual_crf(codec), by_speed("superfast", "fast", "slow"), "ultrafast");
        options.set("x265-params",
                    fmt::format("log-level=none:pools={}{}", thread_count(), x265_hdr_parameters(first_)));
        options.set("a53cc", 0);  // PictureMetadata writes them, on every version of FFmpeg.
        return "libx265";
      case Codec::kAv1:
        return av1();
      case Codec::kVp9:
        set_vpx(usual_crf(codec), by_speed(5, 3, 1));
        options.set("deadline", writer_.recording ? "realtime" : "good");
        return "libvpx-vp9";
      case Codec::kProres:
        options.set("profile", first_.format == AV_PIX_FMT_YUV422P10 ? "hq" : "4444");
        return "prores_ks";
      case Codec::kFfv1:
        // Version 3 has checksums and threads, but needs room for its slices.
        options.set("level", std::min(first_.width, first_.height) >= 16 ? 3 : 1);
        options.set("g", 1);
        return "ffv1";
      case Codec::kRaw:
        return "wrapped_avframe";
      case Codec::kPng:
      case Codec::kJpeg:
      case Codec::kWebp:
      case Codec::kTiff:
        break;
    }
    return "";
  }

  ff::Dictionary options;

 private:
  template <typename T>
  T by_speed(T fast, T balanced, T best) const {
    return std::array{fast, balanced, best}.at(static_cast<std::size_t>(writer_.encoding.speed));
  }

  int crf(int usual) const { return writer_.encoding.crf.value_or(usual); }

  // A recording must keep up, and hold back no frames that a crash would lose.
  void set_x26x(int usual, const char* preset, const char* recording_preset) {
    options.set("crf", crf(usual));
    options.set("preset", writer_.recording ? recording_preset : preset);
    if (writer_.recording) options.set("tune", "zerolatency");
  }

  // At 8 bits only its grain keeps a smooth slope from breaking into bands, and x264 would round that away.
  // So flat and dark blocks get finer steps, and small coefficients stay. The quick form of trellis drops them.
  void keep_fine_grain() {
    options.set("x264-params",
                fmt::format("aq-mode=3:aq-strength=1.2:dct-decimate=0:deadzone-intra=4:deadzone-inter=12:trellis={}",
                            by_speed(0, 0, 2)));
  }

  void set_vpx(int usual, int effort_saved) {
    options.set("crf", crf(usual));
    options.set("b", 0);
    options.set("row-mt", 1);
    options.set("cpu-used", writer_.recording ? 8 : effort_saved);
    if (writer_.recording) options.set("lag-in-frames", 0);
  }

  // SVT-AV1 is far quicker, but takes only even sizes in a range, and always looks ahead.
  const char* av1() {
    const auto fits = [](int side, int most) { return side >= 64 && side <= most && side % 2 == 0; };
    constexpr int kUsualCrf = usual_crf(Codec::kAv1);
    if (!writer_.recording && fits(first_.width, 16384) && fits(first_.height, 8704) && crf(kUsualCrf) > 0 &&
        writer_.frame_rate.value() <= 240 && avcodec_find_encoder_by_name("libsvtav1") != nullptr) {
      options.set("crf", crf(kUsualCrf));
      options.set("preset", by_speed(10, 8, 5));
      options.set("svtav1-params", fmt::format("lp={}", thread_count()));
      return "libsvtav1";
    }
    set_vpx(kUsualCrf, by_speed(6, 5, 3));
    if (writer_.recording) options.set("usage", "realtime");
    return "libaom-av1";
  }

  const WriterOptions& writer_;
  const AVFrame& first_;
};

}  // namespace

EncoderSettings encoder_settings(Codec codec, const WriterOptions& writer, const AVFrame& first) {
  Chooser chooser(writer, first);
  const char* name = chooser.choose(codec);
  const AVCodec* encoder = avcodec_find_encoder_by_name(name);
  if (encoder == nullptr)
    throw Error(Remedy::kCodec, "this FFmpeg has no {} encoder for {}; choose another codec", name, name_of(codec));
  return {encoder, std::move(chooser.options)};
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

}  // namespace whet
