#include "media/ffmpeg/frames.h"

#include <algorithm>
#include <climits>

#include "core/aligned.h"
#include "media/ffmpeg/versions.h"
#include "media/stills/still_origin.h"

namespace whet::ff {
namespace {

constexpr std::array kKeptSideData{AV_FRAME_DATA_MASTERING_DISPLAY_METADATA, AV_FRAME_DATA_CONTENT_LIGHT_LEVEL,
                                   AV_FRAME_DATA_ICC_PROFILE, AV_FRAME_DATA_A53_CC, AV_FRAME_DATA_STEREO3D};

bool has_flag(const AVPixFmtDescriptor& format, std::uint64_t flags) { return (format.flags & flags) != 0; }

AVPixelFormat without_range(AVPixelFormat format) {
  constexpr std::array<std::pair<AVPixelFormat, AVPixelFormat>, 5> kTwins{{{AV_PIX_FMT_YUVJ420P, AV_PIX_FMT_YUV420P},
                                                                           {AV_PIX_FMT_YUVJ422P, AV_PIX_FMT_YUV422P},
                                                                           {AV_PIX_FMT_YUVJ444P, AV_PIX_FMT_YUV444P},
                                                                           {AV_PIX_FMT_YUVJ440P, AV_PIX_FMT_YUV440P},
                                                                           {AV_PIX_FMT_YUVJ411P, AV_PIX_FMT_YUV411P}}};
  for (const auto& [full, plain] : kTwins) {
    if (format == full) return plain;
  }
  return format;
}

Plane plane_of(const std::shared_ptr<AVFrame>& frame, int index, const PlaneFormat& format) {
  std::uint8_t* first = frame->data[index];
  const std::ptrdiff_t stride = frame->linesize[index];
  const Plane shared(format, {frame, reinterpret_cast<std::byte*>(first)}, stride);
  const AVBufferRef* buffer = av_frame_get_plane_buffer(frame.get(), index);
  const auto reach = stride * (format.height - 1) + static_cast<std::ptrdiff_t>(format.row_bytes() + kVectorBytes);
  const bool safe_to_overread = stride > 0 && buffer != nullptr && reach <= buffer->data + buffer->size - first;
  const bool aligned = (reinterpret_cast<std::uintptr_t>(first) | stride) % format.sample_bytes() == 0;
  return safe_to_overread && aligned ? shared : shared.clone();
}

// A filter's result inherits this, and must not keep its input's pixels alive.
const AVFrame* origin_of(const Frame& frame) { return static_cast<const AVFrame*>(frame.side_data.get()); }

}  // namespace

FramePtr without_pixels(const AVFrame& picture) {
  FramePtr copy = new_frame();
  check(av_frame_copy_props(copy.get(), &picture), "hold a picture");
  return copy;
}

PixelLayout layout_of(const Frame& frame) {
  return {frame.channels, frame.chroma_shift_x, frame.chroma_shift_y, frame.depth(), !frame.alpha.empty()};
}

PixelLayout layout_of(AVPixelFormat format) {
  const AVPixFmtDescriptor& about = *av_pix_fmt_desc_get(format);
  PixelLayout layout{.chroma_shift_x = about.log2_chroma_w,
                     .chroma_shift_y = about.log2_chroma_h,
                     .depth = std::clamp(about.comp[0].depth, 8, 16),
                     .alpha = has_flag(about, AV_PIX_FMT_FLAG_ALPHA)};
  // No planar format has grey with alpha, and RGB holds it exactly.
  if (has_flag(about, AV_PIX_FMT_FLAG_RGB | AV_PIX_FMT_FLAG_PAL) || about.nb_components == 2 ||
      format == AV_PIX_FMT_XYZ12LE || format == AV_PIX_FMT_XYZ12BE) {
    layout.channels = Channels::kRgb;
  } else if (about.nb_components == 1) {
    layout.channels = Channels::kGrey;
  }
  return layout;
}

bool is_plain_planar(AVPixelFormat format) {
  const AVPixFmtDescriptor& about = *av_pix_fmt_desc_get(format);
  if (has_flag(about, ~std::uint64_t{AV_PIX_FMT_FLAG_PLANAR | AV_PIX_FMT_FLAG_RGB | AV_PIX_FMT_FLAG_ALPHA}) ||
      about.nb_components != av_pix_fmt_count_planes(format) || without_range(format) != format) {
    return false;
  }
  return std::all_of(about.comp, about.comp + about.nb_components, [](const AVComponentDescriptor& channel) {
    return channel.shift == 0 && channel.depth >= 8 && channel.step == (channel.depth > 8 ? 2 : 1);
  });
}

AVPixelFormat planar_format(const PixelLayout& layout) {
  AVPixelFormat best = AV_PIX_FMT_NONE;
  int least_waste = INT_MAX;
  for (const auto* about = av_pix_fmt_desc_next(nullptr); about != nullptr; about = av_pix_fmt_desc_next(about)) {
    const AVPixelFormat format = av_pix_fmt_desc_get_id(about);
    if (about->name == nullptr || !is_plain_planar(format)) continue;
    const PixelLayout has = layout_of(format);
    const int finer_x = layout.chroma_shift_x - has.chroma_shift_x;
    const int finer_y = layout.chroma_shift_y - has.chroma_shift_y;
    const int deeper = has.depth - layout.depth;
    if (has.channels != layout.channels || has.alpha != layout.alpha || std::min({finer_x, finer_y, deeper}) < 0)
      continue;
    const int waste = 16 * (finer_x + finer_y) + deeper;
    if (waste < least_waste) std::tie(best, least_waste) = std::pair(format, waste);
  }
  if (best == AV_PIX_FMT_NONE) throw Error("FFmpeg has no planar format for this picture");
  return best;
}

FramePtr new_picture_like(const AVFrame& model, AVPixelFormat format, int width, int height) {
  FramePtr picture = new_frame();
  picture->format = format;
  picture->width = width;
  picture->height = height;
  check(av_frame_get_buffer(picture.get(), 0), "hold a picture");
  check(av_frame_copy_props(picture.get(), &model), "hold a picture");
  return picture;
}

void settle_tags(AVFrame& frame) {
  const auto format = static_cast<AVPixelFormat>(frame.format);
  frame.format = without_range(format);
  if (frame.format != format) frame.color_range = AVCOL_RANGE_JPEG;
  if (layout_of(format).channels == Channels::kRgb) {
    frame.color_range = AVCOL_RANGE_JPEG;
    frame.colorspace = AVCOL_SPC_RGB;
  } else if (frame.colorspace == AVCOL_SPC_RGB) {
    frame.colorspace = AVCOL_SPC_UNSPECIFIED;
  }
  if (!is_positive(frame.sample_aspect_ratio)) frame.sample_aspect_ratio = {1, 1};
}

Frame to_frame(FramePtr decoded, AVRational time_base) {
  const std::shared_ptr<AVFrame> source = std::move(decoded);
  const auto format = static_cast<AVPixelFormat>(source->format);
  const AVPixFmtDescriptor& about = *av_pix_fmt_desc_get(format);
  const PixelLayout layout = layout_of(format);
  Frame frame{.channels = layout.channels,
              .chroma_shift_x = layout.chroma_shift_x,
              .chroma_shift_y = layout.chroma_shift_y,
              .colour = {.range = static_cast<Range>(source->color_range),
                         .matrix = source->colorspace,
                         .transfer = source->color_trc,
                         .primaries = source->color_primaries,
                         .chroma_location = source->chroma_location},
              .pixel_aspect = from_av(source->sample_aspect_ratio),
              .timestamp = source->pts,
              .duration = duration_of(*source),
              .time_base = from_av(time_base),
              .side_data = without_pixels(*source)};
  const PlaneFormat whole{.width = source->width, .height = source->height, .depth = layout.depth};
  for (int i = 0; i < frame.plane_count(); ++i) {
    frame.planes[i] = plane_of(source, about.comp[i].plane, frame.plane_format(i, whole));
  }
  if (layout.alpha) frame.alpha = plane_of(source, about.comp[3].plane, whole);
  return frame;
}

FramePtr to_av_frame(const Frame& frame) {
  FramePtr out = new_frame();
  const AVPixelFormat format = planar_format(layout_of(frame));
  out->format = format;
  out->width = frame.width();
  out->height = frame.height();
  out->sample_aspect_ratio = to_av(frame.pixel_aspect);
  out->color_range = static_cast<AVColorRange>(frame.colour.range);
  out->colorspace = static_cast<AVColorSpace>(frame.colour.matrix);
  out->color_trc = static_cast<AVColorTransferCharacteristic>(frame.colour.transfer);
  out->color_primaries = static_cast<AVColorPrimaries>(frame.colour.primaries);
  out->chroma_location = static_cast<AVChromaLocation>(frame.colour.chroma_location);
  const AVPixFmtDescriptor& about = *av_pix_fmt_desc_get(format);
  for (int i = 0; i < about.nb_components; ++i) {
    auto plane = std::make_unique<Plane>(i < 3 ? frame.planes[i] : frame.alpha);
    const int index = about.comp[i].plane;
    out->data[index] = plane->row<std::uint8_t>(0);
    out->linesize[index] = static_cast<int>(plane->stride());
    const auto release = [](void* owner, std::uint8_t* /*data*/) { delete static_cast<Plane*>(owner); };
    out->buf[index] = allocated(av_buffer_create(out->data[index], plane->stride() * plane->height(), release,
                                                 plane.get(), AV_BUFFER_FLAG_READONLY));
    std::ignore = plane.release();
  }
  for (const AVFrameSideDataType type : kKeptSideData) {
    const auto bytes = side_data_of(frame, type);
    if (!bytes.empty())
      std::ranges::copy(bytes, allocated(av_frame_new_side_data(out.get(), type, bytes.size()))->data);
  }
  return out;
}

std::span<const std::uint8_t> side_data_of(const Frame& frame, AVFrameSideDataType type) {
  const AVFrameSideData* entry = frame.side_data ? av_frame_get_side_data(origin_of(frame), type) : nullptr;
  if (entry == nullptr) return {};
  return {entry->data, entry->size};
}

AVFieldOrder field_order_of(const Frame& frame) {
  return frame.side_data ? field_order_of(*origin_of(frame)) : AV_FIELD_PROGRESSIVE;
}

void attach_still_origin(AVFrame& picture, StillOrigin origin) {
  if (origin.width == 0) std::tie(origin.width, origin.height) = std::pair(picture.width, picture.height);
  auto held = std::make_unique<StillOrigin>(std::move(origin));
  const auto release = [](void* owner, std::uint8_t* /*data*/) { delete static_cast<StillOrigin*>(owner); };
  av_buffer_unref(&picture.opaque_ref);
  picture.opaque_ref = allocated(av_buffer_create(nullptr, 0, release, held.get(), AV_BUFFER_FLAG_READONLY));
  std::ignore = held.release();
}

const StillOrigin& still_origin_of(const Frame& frame) {
  static const StillOrigin none;
  const AVBufferRef* held = frame.side_data ? origin_of(frame)->opaque_ref : nullptr;
  return held != nullptr ? *static_cast<const StillOrigin*>(av_buffer_get_opaque(held)) : none;
}

}  // namespace whet::ff
