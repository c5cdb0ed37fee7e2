// The vector code against the same mathematics in plain double precision.
#include "light/relighter.h"

#include <cmath>
#include <random>

#include "core/frame_format.h"
#include "support/pictures.h"

namespace whet::test {
namespace {

using light::Relighting;
using Triple = std::array<double, 3>;

double rolled_off(double value, double gain) {
  const double raised = value * gain, knee = light::kKnee;
  if (gain <= 1 || raised <= knee) return raised;
  return knee + 1 / (1 / (raised - knee) + 1 / (1 - knee) - 1 / (gain - knee));
}

Triple times(const ColourMatrix& matrix, const Triple& values) {
  Triple result{};
  for (int i = 0; i < 3; ++i) {
    result[i] = matrix[i][0] * values[0] + matrix[i][1] * values[1] + matrix[i][2] * values[2] + matrix[i][3];
  }
  return result;
}

double illumination(const Relighting& plan, double across, double down, double luma) {
  const auto tent = [](double place, int cell) {
    return std::max(1 - std::abs(std::clamp(place * light::kGridSide - 0.5, 0.0, light::kGridSide - 1.0) - cell), 0.0);
  };
  double shade = 0;
  for (int i = 0; i < std::ssize(plan.shade); ++i) {
    shade += tent(across, i % light::kGridSide) * tent(down, i / light::kGridSide) *
             (plan.shade[i].depth - plan.shade[i].slope * luma);
  }
  return 1 - std::max(std::min(shade, light::kHighlight - plan.gain * luma), 0.0);
}

Triple relit(const Frame& in, const Relighting& plan, int x, int y) {
  Triple codes{static_cast<double>(in.planes[0].at(x, y))};
  for (int i = 1; i < in.plane_count(); ++i) codes[i] = in.planes[i].at(x >> in.chroma_shift_x, y >> in.chroma_shift_y);
  Triple rgb = times(plan.to_rgb, codes);
  const double luma = std::max(0.299 * rgb[0] + 0.587 * rgb[1] + 0.114 * rgb[2], 0.0);
  const double gain = plan.gain / illumination(plan, (x + 0.5) / in.width(), (y + 0.5) / in.height(), luma);
  for (int i = 0; i < 3; ++i) rgb[i] = rolled_off(rgb[i], plan.balance[i]);
  const double peak = std::max(std::ranges::max(rgb), 1e-3);
  const double factor = rolled_off(peak, std::lerp(1.0, gain, std::min(luma / light::kToe, 1.0))) / peak;
  return times(plan.to_codes, {rgb[0] * factor, rgb[1] * factor, rgb[2] * factor});
}

Plane expected_plane(const Frame& in, const Relighting& plan, int index) {
  const int columns = index > 0 ? 1 << in.chroma_shift_x : 1, rows = index > 0 ? 1 << in.chroma_shift_y : 1;
  Picture picture(in.planes[index].width(), in.planes[index].height());
  for (int y = 0; y < picture.height(); ++y) {
    for (int x = 0; x < picture.width(); ++x) {
      double code = plan.dither * light::dither_at(x, y);
      for (int i = 0; i < columns * rows; ++i) {
        code += relit(in, plan, std::min(x * columns + i % columns, in.width() - 1),
                      std::min(y * rows + i / columns, in.height() - 1))[index] /
                (columns * rows);
      }
      picture(x, y) = std::ldexp(code, 8 - plan.depth);
    }
  }
  return picture.quantised(plan.depth);
}

Frame noise_frame(const FrameFormat& format) {
  Frame frame{
      .channels = format.channels, .chroma_shift_x = format.chroma_shift_x, .chroma_shift_y = format.chroma_shift_y};
  for (int i = 0; i < frame.plane_count(); ++i) {
    frame.planes[i] = misaligned(noise_plane(frame.plane_format(i, format.first_plane()), i + 1));
  }
  return frame;
}

light::Correction with_random_shade(light::Correction correction) {
  std::mt19937 random(1);
  std::uniform_real_distribution<float> share(0, 0.7F);
  for (light::Shade& cell : correction.shade) cell = {share(random), share(random)};
  return correction;
}

void expect_exact(const FrameFormat& format, int depth, const light::Correction& correction) {
  const Frame in = noise_frame(format);
  const Relighting plan = light::plan_relighting(correction, in, depth);
  for (int i = 0; i < in.plane_count(); ++i) {
    const Plane expected = expected_plane(in, plan, i);
    for_each_simd_level([&] {
      EXPECT_TRUE(planes_agree(light::Relighter().run(in, plan).planes[i], expected, 1))
          << "plane " << i << " of " << format.width << "x" << format.height << ", subsampled " << format.chroma_shift_x
          << ":" << format.chroma_shift_y << ", from " << format.depth << " bits to " << depth;
    });
  }
}

TEST(Relighter, IsExactInEveryFormat) {
  const light::Correction correction = with_random_shade({.exposure = 1.5F, .warmth = -0.4F, .tint = 0.2F});
  for (const auto& [from, to] : {std::pair(8, 8), {12, 8}, {8, 12}, {14, 14}}) {
    for (const Channels channels : {Channels::kGrey, Channels::kRgb})
      expect_exact({37, 11, from, channels}, to, correction);
    for (const auto& [x, y] : {std::pair(0, 0), {1, 0}, {0, 1}, {1, 1}, {2, 0}, {2, 2}}) {
      expect_exact({37, 11, from, Channels::kYuv, x, y}, to, correction);
    }
  }
}

TEST(Relighter, IsExactAtEverySizeAndWhenItDarkens) {
  for (const auto [width, height] : kAwkwardSizes) {
    expect_exact({width, height, 10, Channels::kYuv, 1, 1}, 10, {.exposure = -0.3F, .warmth = 1});
  }
}

TEST(Relighter, WithNoCorrectionChangesNoCodeOfAnyMatrixOrRange) {
  for (const int matrix : {1, 6, 8, 9}) {
    for (const Range range : {Range::kLimited, Range::kFull}) {
      Frame in = noise_frame({33, 17, 16, Channels::kYuv, 1, 1});
      in.colour = {.range = range, .matrix = matrix};
      const Frame out = light::Relighter().run(in, light::plan_relighting({}, in, 16));
      for (int i = 0; i < 3; ++i) EXPECT_TRUE(planes_agree(out.planes[i], in.planes[i])) << matrix;
    }
  }
}

TEST(Relighter, GivesTheSameOnAnyNumberOfThreads) {
  const Frame in = noise_frame({131, 270, 12, Channels::kYuv, 1, 1});
  const Relighting plan = light::plan_relighting(with_random_shade({.exposure = 2}), in, 8);
  std::vector<Frame> results;
  for (const int threads : {1, 3}) with_threads(threads, [&] { results.push_back(light::Relighter().run(in, plan)); });
  for (int i = 0; i < 3; ++i) EXPECT_TRUE(planes_agree(results[0].planes[i], results[1].planes[i]));
}

}  // namespace
}  // namespace whet::test
