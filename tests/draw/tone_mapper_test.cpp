#include "draw/display/tone_mapper.h"

#include <cmath>

#include "draw/display/display_converter.h"
#include "support/frames.h"
#include "support/pictures.h"

namespace whet::test {
namespace {

constexpr Colour kPq{.matrix = 9, .transfer = 16, .primaries = 9};
constexpr Colour kHlg{.matrix = 9, .transfer = 18, .primaries = 9};

// The most by which the window would show any channel of the two differently.
int difference_on_screen(const Frame& a, const Frame& b) {
  std::array<ScreenImage, 2> shown{ScreenImage(a.width(), a.height()), ScreenImage(a.width(), a.height())};
  DisplayConverter().draw(a, {.target = {0, 0, a.width(), a.height()}}, shown[0]);
  DisplayConverter().draw(b, {.target = {0, 0, a.width(), a.height()}}, shown[1]);
  int most = 0;
  for (int y = 0; y < a.height(); ++y) {
    for (int x = 0; x < a.width(); ++x) {
      for (const int shift : {0, 8, 16}) {
        const auto level = [&](const ScreenImage& image) { return static_cast<int>(image.row(y)[x] >> shift & 255); };
        most = std::max(most, std::abs(level(shown[0]) - level(shown[1])));
      }
    }
  }
  return most;
}

TEST(ToneMapper, GivesWhatTheWindowShows) {
  for (const Colour& colour : {kPq, kHlg}) {
    for (const Channels channels : {Channels::kYuv, Channels::kRgb, Channels::kGrey}) {
      for (const auto& [width, height] : kAwkwardSizes) {
        Frame frame = painted_frame(channels, {width, height, 10}, [&](int plane, int x, int y) {
          if (channels == Channels::kYuv && plane > 0) return 128 + 4 * std::sin((x + 2 * y) / 30.0 + plane);
          return 60.0 + x + y / 2.0 + 5 * plane;
        });
        frame.colour = colour;
        for_each_simd_level([&] {
          const Frame sdr = ToneMapper().map(frame, 8);
          EXPECT_FALSE(ToneMapper::changes(sdr));
          // Each plane is dithered and rounded, and a step of chroma is two of blue.
          EXPECT_LE(difference_on_screen(frame, sdr), 4) << colour.transfer << ' ' << frame.width();
        });
      }
    }
  }
}

TEST(ToneMapper, KeepsLevelsThatLieBetweenTwoOfEightBits) {
  for (const double level : {100.0, 100.25, 100.5, 100.75}) {
    Frame frame =
        painted_frame(Channels::kYuv, {16, 16, 10}, [&](int plane, int, int) { return plane == 0 ? level : 128; });
    frame.colour = kHlg;
    const Picture dithered(ToneMapper().map(frame, 8).planes[0]);
    double sum = 0;
    for (int i = 0; i < 256; ++i) sum += dithered(i % 16, i / 16);
    EXPECT_NEAR(sum / 256, Picture(ToneMapper().map(frame, 16).planes[0])(0, 0), 0.07) << level;
  }
}

}  // namespace
}  // namespace whet::test
