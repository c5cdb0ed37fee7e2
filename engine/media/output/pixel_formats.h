// The pixel format in which each codec gets a picture, where that follows the picture's own.
#pragma once

#include "media/ffmpeg/handles.h"
#include "media/output_format.h"

namespace whet {

// Whether any of it is less than opaque.
bool is_see_through(const Plane& alpha);
// The picture's own, but 8 for sending.
int written_depth(const Frame& first, const Encoding& encoding);

AVPixelFormat vp9_format(const Frame& first, const Container& container, const Encoding& encoding);
AVPixelFormat prores_format(const Frame& first, const Container& container, const Encoding& encoding);
AVPixelFormat ffv1_format(const Frame& first, const Container& container, const Encoding& encoding);
AVPixelFormat y4m_format(const Frame& first, const Container& container, const Encoding& encoding);
AVPixelFormat png_format(const Frame& first, const Container& container, const Encoding& encoding);
AVPixelFormat jpeg_format(const Frame& first, const Container& container, const Encoding& encoding);
AVPixelFormat webp_format(const Frame& first, const Container& container, const Encoding& encoding);
AVPixelFormat tiff_format(const Frame& first, const Container& container, const Encoding& encoding);

}  // namespace whet
