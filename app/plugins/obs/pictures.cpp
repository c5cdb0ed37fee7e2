#include "plugins/obs/pictures.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "plugins/effect.h"

namespace whet::plugins::obs {
namespace {

whet_format format_of(video_format format) {
  constexpr std::array<std::pair<video_format, whet_format>, 7> kFormats{{{VIDEO_FORMAT_I420, WHET_FORMAT_I420},
                                                                          {VIDEO_FORMAT_NV12, WHET_FORMAT_NV12},
                                                                          {VIDEO_FORMAT_YUY2, WHET_FORMAT_YUY2},
                                                                          {VIDEO_FORMAT_I422, WHET_FORMAT_I422},
                                                                          {VIDEO_FORMAT_P010, WHET_FORMAT_P010},
                                                                          {VIDEO_FORMAT_RGBA, WHET_FORMAT_RGBA},
                                                                          {VIDEO_FORMAT_Y800, WHET_FORMAT_GREY}}};
  for (const auto& [theirs, ours] : kFormats) {
    if (theirs == format) return ours;
  }
  throw Failure(std::string("the source gives ") + get_video_format_name(format) +
                ", which Whet does not take; choose MJPEG, YUYV or NV12 in its properties");
}

// A frame has only the matrix's coefficients. The ratio of V's in red to U's in blue is the same for either range.
int matrix_of(const obs_source_frame& frame) {
  constexpr std::array<std::pair<int, float>, 3> kRatios{
      {{6, 1.402F / 1.772F}, {1, 1.5748F / 1.8556F}, {9, 1.4746F / 1.8814F}}};
  const float red = frame.color_matrix[2], blue = frame.color_matrix[9];
  if (!format_is_yuv(frame.format) || blue <= 0) return 0;
  return std::ranges::min(kRatios, {}, [&](const auto& known) { return std::abs(known.second - red / blue); }).first;
}

}  // namespace

whet_picture picture_of(const obs_source_frame& frame) {
  constexpr int kPq = 16, kHlg = 18;
  return {.format = format_of(frame.format),
          .width = static_cast<int>(frame.width),
          .height = static_cast<int>(frame.height),
          .planes = {frame.data[0], frame.data[1], frame.data[2]},
          .strides = {frame.linesize[0], frame.linesize[1], frame.linesize[2]},
          .range = frame.full_range ? WHET_RANGE_FULL : WHET_RANGE_LIMITED,
          .matrix = matrix_of(frame),
          .transfer = frame.trc == VIDEO_TRC_PQ    ? kPq
                      : frame.trc == VIDEO_TRC_HLG ? kHlg
                                                   : 0,
          .nanoseconds = static_cast<int64_t>(frame.timestamp)};
}

}  // namespace whet::plugins::obs
