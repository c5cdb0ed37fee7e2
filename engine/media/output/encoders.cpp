#include "media/output/encoders.h"

#include <algorithm>

#include "core/aligned.h"
#include "core/limits.h"
#include "media/output/encoder_tuning.h"
#include "media/output/pixel_formats.h"

namespace whet {
namespace {

constexpr SideLimits kVideoSides{.longest = kMaxVideoSide};

std::vector<EncoderSpec> software_rows() {
  using enum Codec;
  constexpr QualityScale kVpxScale{.option = "crf", .highest = 63, .usual = 20, .for_sending = 32, .coarse = 55};
  return {
      {.name = "libx264",
       .codec = kH264,
       .containers = {"mp4", "mov", "mkv"},
       .formats = {AV_PIX_FMT_YUV420P, AV_PIX_FMT_YUV420P},  // ordinary players open no other
       .quality = {.option = "crf", .highest = 51, .usual = 17, .for_sending = 22, .coarse = 38, .has_fractions = true},
       .efforts = {"preset", {"veryfast", "medium", "slow"}, {"ultrafast", "superfast", "veryfast"}},
       .sides = {.multiple = 2, .longest = kMaxVideoSide},
       .marks_fields = true,
       .tune = tune_x264},
      {.name = "libx265",
       .codec = kHevc,
       .containers = {"mp4", "mov", "mkv"},
       .quality = {.option = "crf", .highest = 51, .usual = 18, .for_sending = 24, .coarse = 40, .has_fractions = true},
       .efforts = {"preset", {"superfast", "fast", "slow"}, {"ultrafast", "ultrafast", "ultrafast"}},
       .sides = {.shortest = 16, .multiple = 2, .longest = kMaxVideoSide},
       .tune = tune_x265},
      {.name = "libsvtav1",
       .codec = kAv1,
       .containers = {"mp4", "mkv", "webm"},
       .quality = {.option = "crf", .lowest = 1, .highest = 63},
       .efforts = {"preset", {"10", "8", "5"}},
       .sides = kVideoSides,
       .suits = suits_svt_av1,
       .tune = tune_svt_av1},
      {.name = "libaom-av1",
       .codec = kAv1,
       .containers = {"mp4", "mkv", "webm"},
       .quality = kVpxScale,
       .efforts = {"cpu-used", {"6", "5", "3"}, {"8", "8", "8"}},
       .sides = kVideoSides,
       .tune = tune_aom},
      {.name = "libvpx-vp9",
       .codec = kVp9,
       .containers = {"mp4", "mkv", "webm"},
       .closest_format = vp9_format,
       .quality = kVpxScale,
       .efforts = {"cpu-used", {"5", "3", "1"}, {"8", "8", "8"}},
       .sides = kVideoSides,
       .tune = tune_vp9},
      {.name = "prores_ks",
       .codec = kProres,
       .containers = {"mov", "mkv"},
       .closest_format = prores_format,
       .sides = {.longest = UINT16_MAX},
       .marks_fields = true,
       .tune = tune_prores},
      {.name = "ffv1",
       .codec = kFfv1,
       .containers = {"mov", "mkv"},
       .closest_format = ffv1_format,
       .sides = {.longest = UINT16_MAX},
       .marks_fields = true,
       .tune = tune_ffv1},
      {.name = "wrapped_avframe",
       .codec = kRaw,
       .containers = {"y4m"},
       .closest_format = y4m_format,
       .marks_fields = true},
      {.codec = kPng, .containers = {"png"}, .closest_format = png_format},
      {.codec = kJpeg, .containers = {"jpg"}, .closest_format = jpeg_format},
      {.codec = kWebp, .containers = {"webp"}, .closest_format = webp_format, .quality = {.highest = 63, .usual = 5}},
      {.codec = kTiff, .containers = {"tif"}, .closest_format = tiff_format},
  };
}

// Hardware takes its chroma interleaved, and goes into the containers that the codec's software does.
EncoderSpec in_hardware(EncoderSpec row) {
  row.formats = {AV_PIX_FMT_NV12, row.codec == Codec::kH264 ? AV_PIX_FMT_NV12 : AV_PIX_FMT_P010};
  row.sides = {.multiple = 2, .longest = kMaxVideoSide};
  return row;
}

// For both, a quality of zero would mean "the driver's choice".
EncoderSpec nvenc_row(const char* name, Codec codec) {
  return in_hardware({.name = name,
                      .codec = codec,
                      .hardware = "NVENC",
                      .quality = {.option = "cq", .lowest = 1, .highest = 51, .has_fractions = true},
                      .efforts = {"preset", {"p2", "p4", "p7"}, {"p1", "p2", "p4"}},
                      .tune = tune_nvenc});
}

// Each driver has its own scale of efforts, so that is left to it.
EncoderSpec vaapi_row(const char* name, Codec codec, int highest_quantiser) {
  return in_hardware({.name = name,
                      .codec = codec,
                      .hardware = "VA-API",
                      .device = AV_HWDEVICE_TYPE_VAAPI,
                      .quality = {.option = "global_quality", .lowest = 1, .highest = highest_quantiser},
                      .tune = tune_vaapi});
}

std::vector<EncoderSpec> all_rows() {
  using enum Codec;
  std::vector<EncoderSpec> rows = software_rows();
  rows.insert(rows.end(), {nvenc_row("h264_nvenc", kH264), nvenc_row("hevc_nvenc", kHevc), nvenc_row("av1_nvenc", kAv1),
                           vaapi_row("h264_vaapi", kH264, 51), vaapi_row("hevc_vaapi", kHevc, 51),
                           vaapi_row("av1_vaapi", kAv1, 255), vaapi_row("vp9_vaapi", kVp9, 255)});
  return rows;
}

}  // namespace

AVPixelFormat EncoderSpec::format_for(const Frame& first, const Container& container, const Encoding& encoding) const {
  if (closest_format != nullptr) return closest_format(first, container, encoding);
  return formats.at(written_depth(first, encoding) > 8 ? 1 : 0);
}

int EncoderSpec::padded_side(int side) const { return round_up(std::max(side, sides.shortest), sides.multiple); }

std::span<const EncoderSpec> encoders() {
  static const std::vector<EncoderSpec> rows = all_rows();
  return rows;
}

const EncoderSpec& general_encoder(Codec codec) {
  return *std::ranges::find_if(encoders(), [&](const EncoderSpec& row) {
    return row.codec == codec && row.hardware.empty() && row.suits == nullptr;
  });
}

}  // namespace whet
