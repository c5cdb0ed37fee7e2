// The fields of decoded pictures, for field_metrics.h.
#pragma once

extern "C" {
#include <libavutil/imgutils.h>
}

#include <algorithm>

#include "media/ffmpeg/handles.h"
#include "media/input/field_metrics.h"

namespace whet {

inline bool are_alike(const AVFrame& picture, const AVFrame* other) {
  return other != nullptr && other->format == picture.format && other->width == picture.width &&
         other->height == picture.height;
}

// Of the first plane, whatever that holds. `parity` is 0 for the top field, and 1 for the bottom.
inline Field field_of(const AVFrame& picture, int parity) {
  const auto format = static_cast<AVPixelFormat>(picture.format);
  const AVComponentDescriptor& first = av_pix_fmt_desc_get(format)->comp[0];
  const bool is_deep = first.depth > 8 && first.step % 2 == 0;
  return {.first_row = picture.data[0] + std::ptrdiff_t{parity} * picture.linesize[0],
          .stride = std::ptrdiff_t{2} * picture.linesize[0],
          .width = av_image_get_linesize(format, picture.width, 0) / (is_deep ? 2 : 1),
          .rows = picture.height / 2,
          .depth = is_deep ? std::min(first.depth + first.shift, 16) : 8};
}

inline ff::FramePtr shared(const AVFrame& picture) { return ff::FramePtr(ff::allocated(av_frame_clone(&picture))); }

}  // namespace whet
