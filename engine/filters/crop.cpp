// Keeps a rectangle of the picture.
#include "core/error.h"
#include "filters/reshaping.h"
#include "filters/specs.h"

namespace whet {
namespace {

Rect rectangle_of(const Settings& settings, const FrameFormat& in) {
  const int x = settings.integer("x");
  const int y = settings.integer("y");
  if (x >= in.width || y >= in.height) {
    throw Error("crop: the corner {},{} is outside the {}x{} picture; lower x or y", x, y, in.width, in.height);
  }
  // A chroma sample cannot be split.
  const int left = x >> in.chroma_shift_x << in.chroma_shift_x;
  const int top = y >> in.chroma_shift_y << in.chroma_shift_y;
  const auto width = static_cast<int>(settings.real_if_set("width").value_or(in.width - x));
  const auto height = static_cast<int>(settings.real_if_set("height").value_or(in.height - y));
  if (x + width > in.width || y + height > in.height) {
    throw Error("crop: {}x{} at {},{} reaches outside the {}x{} picture; at most {}x{} fits there", width, height, x, y,
                in.width, in.height, in.width - x, in.height - y);
  }
  return {.x = left, .y = top, .width = width, .height = height};
}

FrameFormat output_format(const Settings& settings, const FrameFormat& in) {
  const Rect rectangle = rectangle_of(settings, in);
  return resized(in, rectangle.width, rectangle.height);
}

class Crop final : public Filter {
 public:
  void prepare(const Settings& settings, const FrameFormat& format) override {
    kept_ = rectangle_of(settings, format);
    format_ = output_format(settings, format);
    const int x = settings.integer("x");
    const int y = settings.integer("y");
    warning_ = kept_.x == x && kept_.y == y
                   ? ""
                   : fmt::format("crop: the corner {},{} would split the subsampled chroma, so it is moved to {},{}", x,
                                 y, kept_.x, kept_.y);
  }

  // It copies, since encoders and zimg want aligned rows.
  Frame run(const Frame& in, const RunContext& /*context*/) override {
    Frame out = blank_frame(in, format_);
    for (int i = 0; i < in.plane_count(); ++i) {
      Plane& plane = out.planes[i];
      const int x = i > 0 ? kept_.x >> in.chroma_shift_x : kept_.x;
      const int y = i > 0 ? kept_.y >> in.chroma_shift_y : kept_.y;
      plane.copy_from(in.planes[i].crop({x, y, plane.width(), plane.height()}));
    }
    if (!in.alpha.empty()) out.alpha.copy_from(in.alpha.crop(kept_));
    return out;
  }

  std::string summary() const override {
    return fmt::format("{}×{} at {},{}", kept_.width, kept_.height, kept_.x, kept_.y);
  }
  std::string warning() const override { return warning_; }

 private:
  Rect kept_;
  FrameFormat format_;
  std::string warning_;
};

Parameter edge_parameter(std::string_view name, std::string_view label, std::string_view help) {
  return {.name = name,
          .label = label,
          .help = help,
          .unit = "pixels",
          .kind = ParameterKind::kInteger,
          .maximum = kLongestSide - 1,
          .initial = 0.0};
}

}  // namespace

FilterSpec crop_spec() {
  return {.name = "crop",
          .label = "Crop",
          .help = "Keeps a rectangle of the picture. Later filters see only that.",
          .parameters = {edge_parameter("x", "Left", "The columns to drop on the left."),
                         edge_parameter("y", "Top", "The rows to drop at the top."),
                         side_parameter("width", "Width", "The columns to keep. auto is all the rest."),
                         side_parameter("height", "Height", "The rows to keep. auto is all the rest.")},
          .reads = Reads::kNothing,
          .output_format = output_format,
          .make = []() -> std::unique_ptr<Filter> { return std::make_unique<Crop>(); }};
}

}  // namespace whet
