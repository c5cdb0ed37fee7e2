#include "media/output/encoder_tuning.h"

extern "C" {
#include <libavutil/mastering_display_metadata.h>
}

#include <dlfcn.h>

#include <algorithm>
#include <cmath>

#include "core/memory.h"
#include "core/parallel.h"
#include "core/text.h"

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

void set_ceiling(const EncoderUse& use, ff::Dictionary& options) {
  if (use.most_bits == 0) return;
  // The encoders count in whole thousands, and take zero for no limit.
  const auto bits = [](double count) { return std::llround(std::clamp(count, 1e3, double{INT_MAX})); };
  options.set("maxrate", bits(use.most_bits));
  options.set("bufsize", bits(use.burst));
}

void tune_x26x(const EncoderUse& use, ff::Dictionary& options) {
  if (use.recording) options.set("tune", "zerolatency");
  set_ceiling(use, options);
}

void tune_vpx(const EncoderUse& use, ff::Dictionary& options) {
  // Beside a rate factor, a bit rate is a ceiling.
  options.set("b", std::llround(use.most_bits));
  options.set("row-mt", 1);
  if (use.recording) options.set("lag-in-frames", 0);
}

// Empty if FFmpeg has the library built in.
std::string_view svt_av1_version() {
  const auto get = reinterpret_cast<const char* (*)()>(dlsym(RTLD_DEFAULT, "svt_av1_get_version"));
  return get != nullptr ? get() : "";
}

// SVT-AV1 and x265 crash, hang or drop data when they are refused memory or a thread, so they do not start without
// room to spare.
bool has_room_for_svt_av1(const Frame& first) {
  const std::size_t threads = thread_count();
  return can_allocate(((1024 + 64 * threads) << 20) + (768 + 64 * threads) * first.width() * first.height());
}

bool has_room_for_x265(const AVFrame& first) {
  const std::size_t threads = thread_count();
  const std::size_t sample_bytes = first.format == AV_PIX_FMT_YUV420P ? 1 : 2;
  return can_allocate(((128 + 32 * threads) << 20) + (384 + 8 * threads) * sample_bytes * first.width * first.height);
}

}  // namespace

void tune_x264(const EncoderUse& use, const AVFrame& /*first*/, ff::Dictionary& options) {
  tune_x26x(use, options);
  // A size in bytes is no reason for a picture that cannot be watched.
  if (use.most_bits > 0) options.set("crf_max", coarse_crf(Codec::kH264));
  if (use.recording) return;
  const bool best = use.encoding.speed == Speed::kBest;
  // A fifth reference frame would take 1080p past level 4.1, and televisions would refuse it.
  if (best) options.set("refs", 4);
  // At 8 bits only its grain keeps a smooth slope from breaking into bands, and x264 would round that away.
  // So flat and dark blocks get finer steps, and small coefficients stay. The quick form of trellis drops them.
  std::string parameters =
      fmt::format("aq-mode=3:aq-strength=1.2:dct-decimate=0:deadzone-intra=4:trellis={}", best ? 2 : 0);
  // A shorter search saves a third of the time. A narrower dead zone buys back its error, for 8% more bytes.
  parameters += use.encoding.speed == Speed::kBalanced
                    ? ":ref=2:mixed-refs=0:me=dia:partitions=i8x8,p8x8:deadzone-inter=9"
                    : ":deadzone-inter=12";
  if (!use.thrifty) options.set("x264-params", parameters);
}

void tune_x265(const EncoderUse& use, const AVFrame& first, ff::Dictionary& options) {
  if (!has_room_for_x265(first)) throw std::bad_alloc();
  tune_x26x(use, options);
  std::string parameters = fmt::format("log-level=none:pools={}{}", thread_count(), x265_hdr_parameters(first));
  // Its cutree overruns a buffer in a picture that is narrower than one block.
  if (first.width < 64) parameters += ":cutree=0";
  // So thin a strip needs small blocks, which no level allows if it is long.
  if (std::min(first.width, first.height) < 32) parameters += ":allow-non-conformance=1";
  options.set("x265-params", parameters);
  options.set("a53cc", 0);  // PictureMetadata writes them, on every version of FFmpeg.
}

bool suits_svt_av1(const Frame& first, const EncoderUse& use) {
  const auto fits = [](int side, int most) { return side >= 64 && side <= most && side % 2 == 0; };
  return !use.recording && fits(first.width(), 16384) && fits(first.height(), 8704) && use.crf > 0 &&
         use.frame_rate.value() <= 240 && has_room_for_svt_av1(first);
}

int svt_av1_parallelism(std::string_view version, int threads) {
  const auto parts = split(version.substr(version.starts_with('v') ? 1 : 0), '.');
  const auto part = [&](std::size_t index) {
    return index < parts.size() ? parse_number(parts[index]).value_or(0) : 0;
  };
  if (!version.empty() && std::pair(part(0), part(1)) < std::pair(2.0, 3.0)) return threads;
  // From 2.3 it is a level, and each is meant for at least so many cores. An older one takes a level for a few threads.
  constexpr std::array kCores{1, 2, 3, 6, 12, 24};
  return static_cast<int>(std::ranges::upper_bound(kCores, threads) - kCores.begin());
}

void tune_svt_av1(const EncoderUse& use, const AVFrame& /*first*/, ff::Dictionary& options) {
  std::string parameters = fmt::format("lp={}", svt_av1_parallelism(svt_av1_version(), thread_count()));
  if (use.most_bits > 0) parameters += fmt::format(":mbr={:.0f}", std::clamp(use.most_bits / 1000, 1.0, 100'000.0));
  options.set("svtav1-params", parameters);
}

void tune_aom(const EncoderUse& use, const AVFrame& /*first*/, ff::Dictionary& options) {
  tune_vpx(use, options);
  if (use.recording) options.set("usage", "realtime");
}

void tune_vp9(const EncoderUse& use, const AVFrame& /*first*/, ff::Dictionary& options) {
  tune_vpx(use, options);
  options.set("deadline", use.recording ? "realtime" : "good");
}

void tune_prores(const EncoderUse& /*use*/, const AVFrame& first, ff::Dictionary& options) {
  options.set("profile", first.format == AV_PIX_FMT_YUV422P10 ? "hq" : "4444");
}

void tune_ffv1(const EncoderUse& /*use*/, const AVFrame& first, ff::Dictionary& options) {
  // Version 3 has checksums and threads, but needs room for its slices.
  options.set("level", std::min(first.width, first.height) >= 16 ? 3 : 1);
  options.set("g", 1);
}

void tune_nvenc(const EncoderUse& use, const AVFrame& /*first*/, ff::Dictionary& options) {
  options.set("rc", "vbr");
  options.set("b", 0);
  set_ceiling(use, options);
  if (use.recording) {
    options.set("tune", "ll");
    options.set("bf", 0);
    options.set("delay", 0);
  }
  if (use.encoding.codec == Codec::kHevc) options.set("a53cc", 0);
}

void tune_vaapi(const EncoderUse& use, const AVFrame& /*first*/, ff::Dictionary& options) {
  // It is the one mode that every driver has.
  options.set("rc_mode", "CQP");
  if (use.recording) options.set("bf", 0);
  if (use.encoding.codec == Codec::kHevc) options.set("sei", "hdr");
}

}  // namespace whet
