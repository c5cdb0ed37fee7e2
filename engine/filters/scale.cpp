// Changes the picture's size, and keeps its shape as displayed.
#include <algorithm>
#include <bit>
#include <cmath>
#include <limits>
#include <numeric>
#include <vector>

#include "core/chroma_siting.h"
#include "core/error.h"
#include "core/parallel.h"
#include "filters/lanczos.h"
#include "filters/reshaping.h"
#include "filters/specs.h"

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

FrameFormat output_format(const Settings& settings, const FrameFormat& in) {
  const std::optional<double> width = settings.real_if_set("width");
  const std::optional<double> height = settings.real_if_set("height");
  const std::optional<double> factor = settings.real_if_set("factor");
  if (!width && !height && !factor && in.pixel_aspect.value() == 1) return in;
  const double shape = in.width * in.pixel_aspect.value() / in.height;
  const double rows = height.value_or(width ? *width / shape : in.height * factor.value_or(1));
  FrameFormat out = resized(in, width ? static_cast<int>(*width) : even_side(rows * shape),
                            height ? static_cast<int>(*height) : even_side(rows));
  // Sides that miss the shape only by their rounding, as 854x480 does, still mean square pixels.
  const bool square = !width || !height || std::abs(*width - *height * shape) <= std::max(1.0, shape);
  out.pixel_aspect = square ? Rational() : pixel_aspect_for(in, out.width, out.height);
  return out;
}

// Subsampled chroma is shifted, so that it lies among the new luma samples as it did among the old.
SourceArea area_of(const FrameFormat& in, const FrameFormat& out, const PlaneFormat& plane, bool chroma) {
  const auto shift = [&](double ratio, int log2, double siting) {
    const int step = chroma ? 1 << log2 : 1;
    return (ratio - 1) * (siting - 0.5) * (step - 1) / step;
  };
  const double across = static_cast<double>(in.width) / out.width;
  const double down = static_cast<double>(in.height) / out.height;
  const Siting siting = siting_of(in.colour);
  return {.left = shift(across, in.chroma_shift_x, siting.across),
          .top = shift(down, in.chroma_shift_y, siting.down),
          .width = across * plane.width,
          .height = down * plane.height};
}

class Scale final : public Filter {
 public:
  void prepare(const Settings& settings, const FrameFormat& format) override {
    in_ = format;
    out_ = output_format(settings, format);
    bands_.clear();
    const Frame layout{
        .channels = in_.channels, .chroma_shift_x = in_.chroma_shift_x, .chroma_shift_y = in_.chroma_shift_y};
    // The last is for alpha, should the frames have it.
    for (int i = 0; i <= layout.plane_count(); ++i) {
      const int index = i % layout.plane_count();
      const PlaneFormat plane = layout.plane_format(index, out_.first_plane());
      add_bands(i, layout.plane_format(index, in_.first_plane()), area_of(in_, out_, plane, index > 0), plane);
    }
  }

  Frame run(const Frame& in, const RunContext& /*context*/) override {
    if (out_ == in_) return in;
    Frame out = blank_frame(in, out_);
    const int colours = in.plane_count();
    const auto wanted = [&](const Band& band) { return band.plane < colours || !in.alpha.empty(); };
    parallel_for(static_cast<int>(std::ranges::count_if(bands_, wanted)), [&](int index) {
      Band& band = bands_[index];
      const bool alpha = band.plane == colours;
      Plane rows = (alpha ? out.alpha : out.planes[band.plane]).crop(band.region);
      band.resampler.run(alpha ? in.alpha : in.planes[band.plane], rows);
    });
    return out;
  }

  std::string summary() const override {
    return fmt::format("{}×{} to {}×{}", in_.width, in_.height, out_.width, out_.height);
  }

 private:
  struct Band {
    int plane = 0;
    Rect region;
    LanczosResampler resampler;
  };

  // They follow the size alone, so that the thread count cannot change the rounding.
  void add_bands(int plane, const PlaneFormat& from, const SourceArea& area, const PlaneFormat& to) {
    constexpr int kRows = 256;
    constexpr int kMostBands = 8;
    const int count = std::clamp(static_cast<int>(std::bit_floor<unsigned>(to.height / kRows)), 1, kMostBands);
    const double step = area.height / to.height;
    for (int band = 0; band < count; ++band) {
      const int top = to.height * band / count, rows = to.height * (band + 1) / count - top;
      const SourceArea part{
          .left = area.left, .top = area.top + step * top, .width = area.width, .height = step * rows};
      bands_.push_back(
          {.plane = plane,
           .region = {.y = top, .width = to.width, .height = rows},
           .resampler = {from, count == 1 ? area : part, {.width = to.width, .height = rows, .depth = to.depth}}});
    }
  }

  FrameFormat in_;
  FrameFormat out_;
  std::vector<Band> bands_;
};

void check(const Settings& settings) {
  if (settings.real_if_set("factor") && (settings.real_if_set("width") || settings.real_if_set("height"))) {
    throw UsageError("factor cannot go with width or height; give one or the other");
  }
}

}  // namespace

FilterSpec scale_spec() {
  return {.name = "scale",
          .label = "Scale",
          .help = "Enlarges or reduces the picture, and keeps its shape. Later filters see the new size.",
          .parameters = {side_parameter("width", "Width", "The new width. auto keeps the shape."),
                         side_parameter("height", "Height", "The new height. auto keeps the shape."),
                         {.name = "factor",
                          .label = "Factor",
                          .help = "Multiplies the size, in place of a width or a height.",
                          .minimum = 0.01,
                          .maximum = 16,
                          .initial = Automatic{},
                          .logarithmic = true}},
          .reads = Reads::kColour,
          .output_format = output_format,
          .make = []() -> std::unique_ptr<Filter> { return std::make_unique<Scale>(); },
          .check = check};
}

}  // namespace whet
