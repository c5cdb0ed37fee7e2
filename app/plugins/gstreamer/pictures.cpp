#include "plugins/gstreamer/pictures.h"

#include <algorithm>
#include <array>
#include <utility>

namespace whet::plugins::gstreamer {
namespace {

constexpr std::array<std::pair<GstVideoFormat, whet_format>, 7> kFormats{
    {{GST_VIDEO_FORMAT_I420, WHET_FORMAT_I420},
     {GST_VIDEO_FORMAT_NV12, WHET_FORMAT_NV12},
     {GST_VIDEO_FORMAT_YUY2, WHET_FORMAT_YUY2},
     {GST_VIDEO_FORMAT_Y42B, WHET_FORMAT_I422},
     {GST_VIDEO_FORMAT_P010_10LE, WHET_FORMAT_P010},
     {GST_VIDEO_FORMAT_RGBA, WHET_FORMAT_RGBA},
     {GST_VIDEO_FORMAT_GRAY8, WHET_FORMAT_GREY}}};

int chroma_location_of(GstVideoChromaSite site) {
  if (site == GST_VIDEO_CHROMA_SITE_MPEG2) return 1;
  if (site == GST_VIDEO_CHROMA_SITE_JPEG) return 2;
  return site == GST_VIDEO_CHROMA_SITE_COSITED ? 3 : 0;
}

}  // namespace

GstCaps* supported_caps() {
  std::array<GstVideoFormat, kFormats.size()> formats{};
  std::ranges::transform(kFormats, formats.begin(), [](const auto& both) { return both.first; });
  GstCaps* caps = gst_video_make_raw_caps(formats.data(), formats.size());
  // Combs would be taken for noise.
  gst_caps_set_simple(caps, "interlace-mode", G_TYPE_STRING, "progressive", nullptr);
  return caps;
}

whet_picture picture_of(const GstVideoInfo& info) {
  const auto* format =
      std::ranges::find(kFormats, GST_VIDEO_INFO_FORMAT(&info), [](const auto& both) { return both.first; });
  const GstVideoColorimetry& colour = info.colorimetry;
  return {.format = format != kFormats.end() ? static_cast<int>(format->second) : 0,
          .width = info.width,
          .height = info.height,
          .range = colour.range == GST_VIDEO_COLOR_RANGE_0_255    ? WHET_RANGE_FULL
                   : colour.range == GST_VIDEO_COLOR_RANGE_16_235 ? WHET_RANGE_LIMITED
                                                                  : WHET_RANGE_USUAL,
          .matrix = static_cast<int>(gst_video_color_matrix_to_iso(colour.matrix)),
          .transfer = static_cast<int>(gst_video_transfer_function_to_iso(colour.transfer)),
          .primaries = static_cast<int>(gst_video_color_primaries_to_iso(colour.primaries)),
          .chroma_location = chroma_location_of(info.chroma_site),
          .pixel_aspect = {info.par_n, info.par_d}};
}

whet_picture picture_of(const GstVideoFrame& frame) {
  whet_picture picture = picture_of(frame.info);
  for (guint plane = 0; plane < GST_VIDEO_FRAME_N_PLANES(&frame); ++plane) {
    picture.planes[plane] = frame.data[plane];
    picture.strides[plane] = frame.info.stride[plane];
  }
  if (GST_BUFFER_PTS_IS_VALID(frame.buffer)) picture.nanoseconds = static_cast<int64_t>(GST_BUFFER_PTS(frame.buffer));
  return picture;
}

}  // namespace whet::plugins::gstreamer
