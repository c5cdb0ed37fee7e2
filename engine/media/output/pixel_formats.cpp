#include "media/output/pixel_formats.h"

#include <algorithm>

#include "media/ffmpeg/frames.h"
#include "media/ffmpeg/versions.h"

namespace whet {
namespace {

bool has_full_chroma(const Frame& frame) { return frame.channels != Channels::kGrey && frame.chroma_shift_x == 0; }

}  // namespace

bool is_see_through(const Plane& alpha) {
  for (int y = 0; y < alpha.height(); ++y) {
    for (int x = 0; x < alpha.width(); ++x) {
      if (alpha.at(x, y) < alpha.format().max_value()) return true;
    }
  }
  return false;
}

int written_depth(const Frame& first, const Encoding& encoding) { return encoding.for_sending ? 8 : first.depth(); }

AVPixelFormat vp9_format(const Frame& first, const Container& container, const Encoding& encoding) {
  if (written_depth(first, encoding) > 8) return AV_PIX_FMT_YUV420P10;
  return container.extension != "mp4" && is_see_through(first.alpha) ? AV_PIX_FMT_YUVA420P : AV_PIX_FMT_YUV420P;
}

AVPixelFormat prores_format(const Frame& first, const Container& /*container*/, const Encoding& /*encoding*/) {
  if (!first.alpha.empty()) return AV_PIX_FMT_YUVA444P10;
  return has_full_chroma(first) ? AV_PIX_FMT_YUV444P10 : AV_PIX_FMT_YUV422P10;
}

AVPixelFormat ffv1_format(const Frame& first, const Container& /*container*/, const Encoding& /*encoding*/) {
  const AVCodec* encoder = avcodec_find_encoder(AV_CODEC_ID_FFV1);
  const AVPixelFormat own = ff::planar_format(ff::layout_of(first));
  return encoder == nullptr ? own
                            : avcodec_find_best_pix_fmt_of_list(ff::supported_by(*encoder).pixel_formats, own,
                                                                int{!first.alpha.empty()}, nullptr);
}

AVPixelFormat y4m_format(const Frame& first, const Container& /*container*/, const Encoding& /*encoding*/) {
  ff::PixelLayout layout = ff::layout_of(first);
  if (layout.channels == Channels::kRgb) layout.channels = Channels::kYuv;
  const bool is_411 = layout.chroma_shift_x == 2 && layout.chroma_shift_y == 0;
  if (!is_411) layout.chroma_shift_x = std::min(layout.chroma_shift_x, 1);
  layout.chroma_shift_y = std::min(layout.chroma_shift_y, layout.chroma_shift_x > 0 ? 1 : 0);
  if (layout.channels == Channels::kGrey && layout.depth == 14) layout.depth = 16;
  layout.alpha = false;
  return ff::planar_format(layout);
}

AVPixelFormat png_format(const Frame& first, const Container& /*container*/, const Encoding& encoding) {
  const bool deep = written_depth(first, encoding) > 8;
  if (!first.alpha.empty()) return deep ? AV_PIX_FMT_RGBA64BE : AV_PIX_FMT_RGBA;
  if (first.channels == Channels::kGrey) return deep ? AV_PIX_FMT_GRAY16BE : AV_PIX_FMT_GRAY8;
  return deep ? AV_PIX_FMT_RGB48BE : AV_PIX_FMT_RGB24;
}

AVPixelFormat jpeg_format(const Frame& first, const Container& /*container*/, const Encoding& encoding) {
  // Below that, the bytes do more good in the luma.
  constexpr int kLowestWithFullChroma = 90;
  if (encoding.quality.value_or(kHighestQuality) < kLowestWithFullChroma) return AV_PIX_FMT_YUV420P;
  return has_full_chroma(first) || first.chroma_shift_y == 0 ? AV_PIX_FMT_YUV444P : AV_PIX_FMT_YUV420P;
}

AVPixelFormat webp_format(const Frame& first, const Container& /*container*/, const Encoding& /*encoding*/) {
  return first.alpha.empty() ? AV_PIX_FMT_RGB24 : AV_PIX_FMT_RGBA;
}

// libtiff takes the machine's byte order.
AVPixelFormat tiff_format(const Frame& first, const Container& container, const Encoding& encoding) {
  if (written_depth(first, encoding) == 8) return png_format(first, container, encoding);
  if (!first.alpha.empty()) return AV_PIX_FMT_RGBA64;
  return first.channels == Channels::kGrey ? AV_PIX_FMT_GRAY16 : AV_PIX_FMT_RGB48;
}

}  // namespace whet
