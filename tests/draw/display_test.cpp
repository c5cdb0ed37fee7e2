#include <gtest/gtest.h>

#include <cmath>

#include "draw/display/display_converter.h"
#include "support/pictures.h"

namespace whet {
namespace {

using Rgb = std::array<int, 3>;

Rgb pixel_at(const ScreenImage& image, int x, int y) {
  const int pixel = static_cast<int>(image.row(y)[x] & 0xffffff);
  return {pixel >> 16, (pixel >> 8) & 0xff, pixel & 0xff};
}

Frame grey_frame(const Plane& plane) { return {.planes = {plane}}; }

Frame flat_frame(const Rgb& codes, const Colour& colour, PlaneFormat format = {.width = 8, .height = 8}) {
  Frame frame{.channels = Channels::kYuv, .colour = colour};
  for (int index = 0; index < 3; ++index) {
    frame.planes[index] = Plane(format);
    frame.planes[index].fill(codes[index]);
  }
  return frame;
}

ScreenImage drawn(const Frame& frame, const Projection& projection, const Plane& highlight = {}) {
  ScreenImage image(projection.target.width, projection.target.height);
  DisplayConverter().draw(frame, projection, image, {.mask = highlight});
  return image;
}

Rgb colour_of(const Frame& frame) { return pixel_at(drawn(frame, {.target = {0, 0, 4, 4}}), 1, 1); }

void expect_near(const Rgb& actual, const Rgb& expected, int tolerance) {
  for (int channel = 0; channel < 3; ++channel) EXPECT_NEAR(actual[channel], expected[channel], tolerance) << channel;
}

// The mean of the picture over a rectangle, with its edges replicated.
double mean_over(const test::Picture& picture, double left, double top, double width, double height) {
  double sum = 0;
  for (int y = static_cast<int>(std::floor(top)); y < top + height; ++y) {
    for (int x = static_cast<int>(std::floor(left)); x < left + width; ++x) {
      sum += picture.replicating(x, y) * (std::min(x + 1.0, left + width) - std::max<double>(x, left)) *
             (std::min(y + 1.0, top + height) - std::max<double>(y, top));
    }
  }
  return sum / (width * height);
}

void expect_area_means(const Plane& plane, double step) {
  const int width = static_cast<int>(std::ceil(plane.width() / step));
  const int height = static_cast<int>(std::ceil(plane.height() / step));
  const ScreenImage image = drawn(grey_frame(test::misaligned(plane)),
                                  {.target = {0, 0, width, height}, .across = {.step = step}, .down = {.step = step}});
  const test::Picture picture(plane);
  const double to_screen = 255.0 * plane.format().scale() / plane.format().max_value();
  for (int y = 0; y < height; ++y) {
    for (int x = 0; x < width; ++x) {
      ASSERT_NEAR(pixel_at(image, x, y)[1], mean_over(picture, x * step, y * step, step, step) * to_screen, 0.51)
          << "at " << x << ", " << y << " with a step of " << step;
    }
  }
}

TEST(Display, EachScreenPixelIsTheMeanOfTheSamplesUnderIt) {
  test::for_each_simd_level([] {
    for (const auto& [width, height] : test::kAwkwardSizes) {
      for (const int depth : {8, 10, 16}) {
        const Plane plane = test::noise_plane({.width = width, .height = height, .depth = depth});
        for (const double step : {0.5, 1.0, 1.37, 5.2}) expect_area_means(plane, step);
      }
    }
  });
}

TEST(Display, ACropGoesToItsTargetAndNowhereElse) {
  const Plane plane = test::noise_plane({.width = 50, .height = 40});
  ScreenImage image(40, 30);
  for (int y = 0; y < 30; ++y) std::fill_n(image.row(y), 40, 0);
  DisplayConverter().draw(grey_frame(plane),
                          {.target = {3, 5, 21, 19}, .across = {.origin = 29}, .down = {.origin = 7}}, image);
  for (int y = 0; y < 30; ++y) {
    for (int x = 0; x < 40; ++x) {
      const bool inside = x >= 3 && x < 24 && y >= 5 && y < 24;
      ASSERT_EQ(image.row(y)[x], inside ? 0xff000000U + 0x010101U * plane.at(x + 26, y + 2) : 0);
    }
  }
}

TEST(Display, SmoothEnlargementInterpolates) {
  Plane plane({.width = 2, .height = 1});
  plane.set(0, 0, 0);
  plane.set(1, 0, 200);
  const ScreenImage image = drawn(grey_frame(plane), {.target = {0, 0, 4, 1}, .across = {.step = 0.5, .smooth = true}});
  for (int x = 0; x < 4; ++x) EXPECT_EQ(pixel_at(image, x, 0)[0], (std::array{0, 50, 150, 200})[x]);
}

TEST(Display, PureRedComesOutOfEveryMatrixAndRange) {
  test::for_each_simd_level([] {
    expect_near(colour_of(flat_frame({63, 102, 240}, {.matrix = 1})), {255, 0, 0}, 1);
    expect_near(colour_of(flat_frame({81, 90, 240}, {.matrix = 6})), {255, 0, 0}, 1);
    expect_near(colour_of(flat_frame({74, 97, 240}, {.matrix = 9})), {255, 0, 0}, 1);
    expect_near(colour_of(flat_frame({76, 85, 255}, {.range = Range::kFull, .matrix = 5})), {255, 0, 0}, 1);
    expect_near(colour_of(flat_frame({250, 409, 960}, {.matrix = 1}, {8, 8, 10})), {255, 0, 0}, 1);
  });
}

TEST(Display, AnUntaggedMatrixFollowsTheSize) {
  expect_near(colour_of(flat_frame({145, 54, 34}, {}, {720, 576})), {0, 255, 0}, 1);
  expect_near(colour_of(flat_frame({173, 42, 26}, {}, {1280, 720})), {0, 255, 0}, 1);
}

TEST(Display, RgbPassesThrough) {
  Frame frame = flat_frame({10, 130, 250}, {});
  frame.channels = Channels::kRgb;
  EXPECT_EQ(colour_of(frame), (Rgb{10, 130, 250}));
}

TEST(Display, ChromaLiesWhereItsTagSays) {
  Frame frame = flat_frame({128, 128, 128}, {.range = Range::kFull, .matrix = 6}, {4, 1});
  frame.chroma_shift_x = 1;
  for (const int index : {1, 2}) frame.planes[index] = frame.planes[index].crop({0, 0, 2, 1});
  frame.planes[2].set(1, 0, 168);
  const auto red_of_second_pixel = [&](int location) {
    frame.colour.chroma_location = location;
    return pixel_at(drawn(frame, {.target = {0, 0, 4, 1}}), 1, 0)[0];
  };
  EXPECT_EQ(red_of_second_pixel(1), 128 + 28);  // half way to the next sample: 1.402 × 20
  EXPECT_EQ(red_of_second_pixel(2), 128 + 14);
}

int hdr_grey(int transfer, double signal) {
  const int code = static_cast<int>(std::lround(64 + 876 * signal));
  const Rgb shown =
      colour_of(flat_frame({code, 512, 512}, {.matrix = 9, .transfer = transfer, .primaries = 9}, {8, 8, 10}));
  expect_near(shown, {shown[1], shown[1], shown[1]}, 1);
  return shown[1];
}

// ITU-R BT.2408 puts an 18% grey card at 38% of both signals, and reference white at 58% of PQ and 75% of HLG.
TEST(Display, HdrKeepsBlackGreyAndWhiteAndRollsOffHighlights) {
  test::for_each_simd_level([] {
    for (const auto& [transfer, white] : {std::pair{16, 0.58}, std::pair{18, 0.75}}) {
      EXPECT_EQ(hdr_grey(transfer, 0), 0);
      EXPECT_NEAR(hdr_grey(transfer, 0.38), 100, 2);
      EXPECT_NEAR(hdr_grey(transfer, white), 206, 2);
      EXPECT_GT(hdr_grey(transfer, 1), hdr_grey(transfer, white + 0.1));
    }
  });
}

TEST(Display, AWideGamutIsBroughtToTheScreens) {
  // BT.709's red is (0.6274, 0.0691, 0.0164) in the light of BT.2020.
  Frame frame = flat_frame({206, 76, 39}, {.primaries = 9});
  frame.channels = Channels::kRgb;
  const Rgb shown = colour_of(frame);
  EXPECT_GE(shown[0], 253);
  EXPECT_LE(std::max(shown[1], shown[2]), 12);
}

TEST(Display, TransparencyAndHighlightsShow) {
  Frame frame = flat_frame({235, 128, 128}, {});
  frame.alpha = Plane({8, 8});
  frame.alpha.fill(255);
  frame.alpha.set(1, 0, 0);
  Plane mask({8, 8});
  mask.fill(0);
  mask.set(2, 0, 1);
  const ScreenImage image = drawn(frame, {.target = {0, 0, 8, 8}}, mask);
  EXPECT_EQ(pixel_at(image, 0, 0), (Rgb{255, 255, 255}));
  EXPECT_EQ(pixel_at(image, 1, 0), (Rgb{64, 64, 64}));
  EXPECT_EQ(pixel_at(image, 2, 0), (Rgb{255, 40, 90}));
}

}  // namespace
}  // namespace whet
