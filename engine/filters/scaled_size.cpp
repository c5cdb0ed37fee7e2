#include "filters/scaled_size.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>

#include "core/error.h"
#include "filters/reshaping.h"

namespace whet {
namespace {

int even_side(double length) {
  // Far past any limit, which the runner then reports; and still an int.
  constexpr double kLongest = 1e9;
  return 2 * static_cast<int>(std::lround(std::clamp(length, 2.0, kLongest) / 2));
}

// The pixels that give a picture of that size the displayed shape of `in`.
Rational pixel_aspect_for(const FrameFormat& in, int width, int height) {
  std::int64_t across = std::int64_t{in.width} * height;
  std::int64_t down = std::int64_t{in.height} * width;
  const auto reduce = [&] {
    const std::int64_t common = std::gcd(across, down);
    across /= common;
    down /= common;
    while (std::max(across, down) > std::numeric_limits<int>::max()) {
      across = (across + 1) / 2;
      down = (down + 1) / 2;
    }
  };
  reduce();
  across *= in.pixel_aspect.numerator;
  down *= in.pixel_aspect.denominator;
  reduce();
  return {.numerator = static_cast<int>(across), .denominator = static_cast<int>(down)};
}

double displayed_shape(const FrameFormat& format) { return format.width * format.pixel_aspect.value() / format.height; }

FrameFormat at_size(const FrameFormat& in, std::optional<double> width, std::optional<double> height,
                    std::optional<double> factor) {
  if (!width && !height && !factor && in.pixel_aspect.value() == 1) return in;
  const double shape = displayed_shape(in);
  const double rows = height.value_or(width ? *width / shape : in.height * factor.value_or(1));
  FrameFormat out = resized(in, width ? static_cast<int>(*width) : even_side(rows * shape),
                            height ? static_cast<int>(*height) : even_side(rows));
  // Sides that miss the shape only by their rounding, as 854x480 does, still mean square pixels.
  const bool square = !width || !height || std::abs(*width - *height * shape) <= std::max(1.0, shape);
  out.pixel_aspect = square ? Rational() : pixel_aspect_for(in, out.width, out.height);
  return out;
}

FrameFormat in_box(const FrameFormat& in, double width, double height) {
  const double shape = displayed_shape(in);
  const auto within = [](double length, double room) {
    return std::min(even_side(length), std::max(static_cast<int>(room) / 2 * 2, 1));
  };
  const double rows = std::min(height, width / shape);
  FrameFormat out = resized(in, within(rows * shape, width), within(rows, height));
  out.pixel_aspect = {};
  return out;
}

}  // namespace

std::vector<Parameter> size_parameters(double least_factor, double most_factor, std::vector<std::string_view> fits) {
  return {
      side_parameter("width", "Width", "The new width. auto keeps the shape."),
      side_parameter("height", "Height", "The new height. auto keeps the shape."),
      {.name = "factor",
       .label = "Factor",
       .help = "Multiplies the size, in place of a width or a height.",
       .minimum = least_factor,
       .maximum = most_factor,
       .initial = Automatic{},
       .logarithmic = true},
      {.name = "fit",
       .label = "Fit",
       .help = "Takes the width and height as a box to fit, upright for an upright picture, and scales only that way.",
       .kind = ParameterKind::kChoice,
       .choices = std::move(fits),
       .initial = std::string("off")}};
}

void check_size_settings(const Settings& settings) {
  if (settings.real_if_set("factor") && (settings.real_if_set("width") || settings.real_if_set("height"))) {
    throw UsageError("factor cannot go with width or height; give one or the other");
  }
}

bool asks_for_a_size(const Settings& settings) {
  return settings.real_if_set("width") || settings.real_if_set("height") || settings.real_if_set("factor");
}

FrameFormat scaled_format(const Settings& settings, const FrameFormat& in) {
  const std::optional<double> width = settings.real_if_set("width");
  const std::optional<double> height = settings.real_if_set("height");
  const std::string& fit = settings.text("fit");
  const auto stays = [&](double growth) { return (fit == "up" && growth <= 0) || (fit == "down" && growth >= 0); };
  if (fit == "off" || !width || !height) {
    const FrameFormat out = at_size(in, width, height, settings.real_if_set("factor"));
    return stays(width ? *width - in.width * in.pixel_aspect.value() : out.height - in.height) ? in : out;
  }
  const bool turned = displayed_shape(in) < 1 && *width > *height;
  const double columns = turned ? *height : *width;
  const double rows = turned ? *width : *height;
  // Less than a pixel is only the rounding of a pixel's shape.
  const double room = std::trunc(std::min(columns - in.width * in.pixel_aspect.value(), rows - in.height));
  return stays(room) ? in : in_box(in, columns, rows);
}

}  // namespace whet
