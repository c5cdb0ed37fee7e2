// Between Whet's frames and FFmpeg's, sharing the samples wherever possible.
#pragma once

#include <span>

#include "core/frame.h"
#include "media/ffmpeg/handles.h"

namespace whet {
struct StillOrigin;
}

namespace whet::ff {

struct PixelLayout {
  Channels channels = Channels::kYuv;
  int chroma_shift_x = 0;
  int chroma_shift_y = 0;
  int depth = 8;
  bool alpha = false;

  bool operator==(const PixelLayout&) const = default;
};

PixelLayout layout_of(const Frame& frame);
PixelLayout layout_of(AVPixelFormat format);

// The format with one plane a channel that holds `layout` best: at least as deep, and as finely sampled.
AVPixelFormat planar_format(const PixelLayout& layout);
// Whether a Frame can share this format's planes as they are.
bool is_plain_planar(AVPixelFormat format);

// With unset samples, and the time, tags and side data of `model`.
FramePtr new_picture_like(const AVFrame& model, AVPixelFormat format, int width, int height);

// Turns the "J" formats into their twins with a range tag, and gives grey and RGB tags that fit them.
void settle_tags(AVFrame& frame);

// The format must be plain planar. The timestamps are in `time_base`.
Frame to_frame(FramePtr decoded, AVRational time_base);
// Read-only, with the colour tags and the side data that stays true after sharpening. It has no time.
FramePtr to_av_frame(const Frame& frame);

FramePtr without_pixels(const AVFrame& picture);
// What the decoder attached to the picture; empty if there is none of that type.
std::span<const std::uint8_t> side_data_of(const Frame& frame, AVFrameSideDataType type);
// Progressive, unless deinterlacing was turned off.
AVFieldOrder field_order_of(const Frame& frame);
// A still's picture keeps what its file held beside it. Any other's is empty.
void attach_still_origin(AVFrame& picture, StillOrigin origin);
const StillOrigin& still_origin_of(const Frame& frame);

}  // namespace whet::ff
