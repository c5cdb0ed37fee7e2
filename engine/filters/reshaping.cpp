#include "filters/reshaping.h"

namespace whet {
namespace {

int yuv_matrix_of(const FrameFormat& format) {
  return Frame{.planes = {Plane(format.first_plane(), nullptr, 0)}, .colour = format.colour}.yuv_matrix();
}

}  // namespace

Parameter side_parameter(std::string_view name, std::string_view label, std::string_view help) {
  return {.name = name,
          .label = label,
          .help = help,
          .unit = "pixels",
          .kind = ParameterKind::kInteger,
          .minimum = 1,
          .maximum = kLongestSide,
          .initial = Automatic{},
          .logarithmic = true};
}

FrameFormat resized(FrameFormat format, int width, int height) {
  const int matrix = yuv_matrix_of(format);
  format.width = width;
  format.height = height;
  // Players guess an untagged matrix from the size, so one that they would now guess wrongly is stated.
  if (format.channels == Channels::kYuv && yuv_matrix_of(format) != matrix) format.colour.matrix = matrix;
  return format;
}

Frame blank_frame(Frame frame, const FrameFormat& format) {
  for (int i = 0; i < frame.plane_count(); ++i) frame.planes[i] = Plane(frame.plane_format(i, format.first_plane()));
  if (!frame.alpha.empty()) frame.alpha = Plane(format.first_plane());
  frame.colour = format.colour;
  frame.pixel_aspect = format.pixel_aspect;
  return frame;
}

}  // namespace whet
