// The V4L2 pixel formats that Whet reads, and what FFmpeg calls them.
#pragma once

#include <linux/videodev2.h>

#include <array>
#include <cstdint>
#include <string_view>

namespace whet {

struct CameraFormat {
  std::uint32_t fourcc;
  std::string_view name;
};

// Best first: uncompressed pictures have no blocks to sharpen.
inline constexpr auto kCameraFormats = std::to_array<CameraFormat>({
    {V4L2_PIX_FMT_YUYV, "yuyv422"},
    {V4L2_PIX_FMT_UYVY, "uyvy422"},
    {V4L2_PIX_FMT_YVYU, "yvyu422"},
    {V4L2_PIX_FMT_YUV422P, "yuv422p"},
    {V4L2_PIX_FMT_NV12, "nv12"},
    {V4L2_PIX_FMT_NV21, "nv21"},
    {V4L2_PIX_FMT_YUV420, "yuv420p"},
    {V4L2_PIX_FMT_RGB24, "rgb24"},
    {V4L2_PIX_FMT_BGR24, "bgr24"},
    {V4L2_PIX_FMT_XBGR32, "bgr0"},
    {V4L2_PIX_FMT_MJPEG, "mjpeg"},
    {V4L2_PIX_FMT_JPEG, "jpeg"},
    {V4L2_PIX_FMT_H264, "h264"},
    {V4L2_PIX_FMT_Y16, "gray16le"},
    {V4L2_PIX_FMT_GREY, "gray"},
});

// A camera that takes any size or rate within a range is offered these.
inline constexpr auto kUsualCameraSizes = std::to_array<std::array<std::uint32_t, 2>>(
    {{320, 240}, {640, 360}, {640, 480}, {1280, 720}, {1920, 1080}, {3840, 2160}});
inline constexpr std::array kUsualCameraRates{15, 25, 30, 50, 60};

}  // namespace whet
