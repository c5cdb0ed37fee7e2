// GStreamer's descriptions of video, as the C library's.
#pragma once

#include <gst/video/video.h>
#include <whet/whet.h>

namespace whet::plugins::gstreamer {

// All that the library takes. The caller owns them.
GstCaps* supported_caps();

// Without planes.
whet_picture picture_of(const GstVideoInfo& info);
whet_picture picture_of(const GstVideoFrame& frame);

}  // namespace whet::plugins::gstreamer
