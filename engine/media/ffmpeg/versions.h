// What moved between FFmpeg 5.1 and 7.
#pragma once

#include <cstring>
#include <span>

#include "media/ffmpeg/handles.h"

namespace whet::ff {

#if LIBAVFORMAT_VERSION_MAJOR >= 61
using WrittenBytes = const std::uint8_t*;
#else
using WrittenBytes = std::uint8_t*;
#endif

// Matroska's readers take Opus's delay off its times, so a writer must add it.
inline constexpr bool kMatroskaAddsOpusDelay = LIBAVFORMAT_VERSION_MAJOR >= 60;

#if LIBAVUTIL_VERSION_MAJOR >= 58
inline auto& duration_of(auto& frame) { return frame.duration; }
#else
inline auto& duration_of(auto& frame) { return frame.pkt_duration; }
#endif

// Which field comes first, spelled as FFmpeg's muxers expect it.
#ifdef AV_FRAME_FLAG_INTERLACED
inline AVFieldOrder field_order_of(const AVFrame& frame) {
  if ((frame.flags & AV_FRAME_FLAG_INTERLACED) == 0) return AV_FIELD_PROGRESSIVE;
  return (frame.flags & AV_FRAME_FLAG_TOP_FIELD_FIRST) != 0 ? AV_FIELD_TB : AV_FIELD_BT;
}
inline void set_field_order(AVFrame& frame, AVFieldOrder order) {
  frame.flags &= ~(AV_FRAME_FLAG_INTERLACED | AV_FRAME_FLAG_TOP_FIELD_FIRST);
  if (order != AV_FIELD_PROGRESSIVE) frame.flags |= AV_FRAME_FLAG_INTERLACED;
  if (order == AV_FIELD_TB) frame.flags |= AV_FRAME_FLAG_TOP_FIELD_FIRST;
#if FF_API_INTERLACED_FRAME
  // Filters and encoders set the flags again from the old fields.
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wdeprecated-declarations"
  frame.interlaced_frame = int{order != AV_FIELD_PROGRESSIVE};
  frame.top_field_first = int{order == AV_FIELD_TB};
#pragma GCC diagnostic pop
#endif
}
#else
inline AVFieldOrder field_order_of(const AVFrame& frame) {
  if (frame.interlaced_frame == 0) return AV_FIELD_PROGRESSIVE;
  return frame.top_field_first != 0 ? AV_FIELD_TB : AV_FIELD_BT;
}
inline void set_field_order(AVFrame& frame, AVFieldOrder order) {
  frame.interlaced_frame = int{order != AV_FIELD_PROGRESSIVE};
  frame.top_field_first = int{order == AV_FIELD_TB};
}
#endif
inline bool is_interlaced(const AVFrame& frame) { return field_order_of(frame) != AV_FIELD_PROGRESSIVE; }

#if LIBAVCODEC_VERSION_INT >= AV_VERSION_INT(60, 31, 100)
inline std::span<const AVPacketSideData> side_data_of(const AVStream& stream) {
  return {stream.codecpar->coded_side_data, static_cast<std::size_t>(stream.codecpar->nb_coded_side_data)};
}
inline void add_side_data(AVStream& stream, AVPacketSideDataType type, std::span<const std::uint8_t> bytes) {
  AVCodecParameters& to = *stream.codecpar;
  auto* added = allocated(av_packet_side_data_new(&to.coded_side_data, &to.nb_coded_side_data, type, bytes.size(), 0));
  std::memcpy(added->data, bytes.data(), bytes.size());
}
#else
inline std::span<const AVPacketSideData> side_data_of(const AVStream& stream) {
  return {stream.side_data, static_cast<std::size_t>(stream.nb_side_data)};
}
inline void add_side_data(AVStream& stream, AVPacketSideDataType type, std::span<const std::uint8_t> bytes) {
  std::memcpy(allocated(av_stream_new_side_data(&stream, type, bytes.size())), bytes.data(), bytes.size());
}
#endif

// With this, Matroska's reader also works out the pixel aspect for the cropped picture.
#if LIBAVFORMAT_VERSION_INT >= AV_VERSION_INT(61, 7, 100)
inline constexpr bool kReadsCropTags = true;
inline bool is_crop(AVPacketSideDataType type) { return type == AV_PKT_DATA_FRAME_CROPPING; }
#else
inline constexpr bool kReadsCropTags = false;
inline bool is_crop(AVPacketSideDataType /*type*/) { return false; }
#endif

// After a change to its `ch_layout`, since the resampler would go by the old field.
inline void forget_old_channel_layout([[maybe_unused]] AVFrame& sound) {
#if FF_API_OLD_CHANNEL_LAYOUT
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wdeprecated-declarations"
  sound.channel_layout = 0;
#pragma GCC diagnostic pop
#endif
}

// What an encoder takes. Each list ends in -1, or in 0 for rates, and is null if anything goes.
struct Supported {
  const AVPixelFormat* pixel_formats;
  const AVSampleFormat* sample_formats;
  const int* sample_rates;
};

#if LIBAVCODEC_VERSION_INT >= AV_VERSION_INT(61, 13, 100)
inline Supported supported_by(const AVCodec& codec) {
  const auto list = [&](AVCodecConfig kind) {
    const void* values = nullptr;
    avcodec_get_supported_config(nullptr, &codec, kind, 0, &values, nullptr);
    return values;
  };
  return {static_cast<const AVPixelFormat*>(list(AV_CODEC_CONFIG_PIX_FORMAT)),
          static_cast<const AVSampleFormat*>(list(AV_CODEC_CONFIG_SAMPLE_FORMAT)),
          static_cast<const int*>(list(AV_CODEC_CONFIG_SAMPLE_RATE))};
}
#else
inline Supported supported_by(const AVCodec& codec) {
  return {codec.pix_fmts, codec.sample_fmts, codec.supported_samplerates};
}
#endif

}  // namespace whet::ff
