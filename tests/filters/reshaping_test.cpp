// crop and scale.
#include <cmath>
#include <numbers>

#include "filters/chain_runner.h"
#include "support/errors.h"
#include "support/frames.h"
#include "support/pictures.h"

namespace whet::test {
namespace {

using ::testing::HasSubstr;

Frame textured(int width, int height, Channels channels = Channels::kYuv, int depth = 8) {
  return painted_frame(channels, {width, height, depth}, [](int plane, int x, int y) {
    return 60 + (7 * x * x + 13 * x * y + 29 * y + 40 * plane) % 120;
  });
}

Frame through(std::string_view chain, const Frame& frame, const RunOptions& options = {}) {
  return ChainRunner(parse_chain(chain)).run(frame, options);
}

std::string shape_after(std::string_view chain, int width, int height, Rational pixel_aspect = {}) {
  Frame frame = textured(width, height, Channels::kGrey);
  frame.pixel_aspect = pixel_aspect;
  const Frame out = through(chain, frame);
  return fmt::format("{}x{} {}:{}", out.width(), out.height(), out.pixel_aspect.numerator,
                     out.pixel_aspect.denominator);
}

double lanczos(double x) {
  const double angle = std::numbers::pi * x;
  if (std::abs(x) >= 3) return 0;
  return x == 0 ? 1 : 3 * std::sin(angle) * std::sin(angle / 3) / (angle * angle);
}

// Resamples the rows, and transposes.
Picture lanczos_rows(const Picture& in, int width) {
  const double ratio = static_cast<double>(in.width()) / width;
  const double stretch = std::max(ratio, 1.0);
  Picture out(in.height(), width);
  for (int y = 0; y < in.height(); ++y) {
    for (int x = 0; x < width; ++x) {
      const double centre = (x + 0.5) * ratio - 0.5;
      double weights = 0;
      for (auto tap = static_cast<int>(std::floor(centre - 3 * stretch)); tap < centre + 3 * stretch; ++tap) {
        weights += lanczos((tap - centre) / stretch);
        out(y, x) += lanczos((tap - centre) / stretch) * in.mirroring(tap, y);
      }
      out(y, x) /= weights;
    }
  }
  return out;
}

TEST(Crop, TakesTheRectangleFromEveryPlane) {
  Frame in = textured(41, 31, Channels::kYuv, 10);
  in.alpha = noise_plane(in.planes[0].format());
  const Frame out = through("crop=x=4:y=6:width=9", in);
  EXPECT_TRUE(planes_agree(out.planes[0], in.planes[0].crop({4, 6, 9, 25})));
  EXPECT_TRUE(planes_agree(out.planes[2], in.planes[2].crop({2, 3, 5, 13})));
  EXPECT_TRUE(planes_agree(out.alpha, in.alpha.crop({4, 6, 9, 25})));
}

TEST(Crop, MovesOffAChromaSampleWithAWarning) {
  ChainRunner runner(parse_chain("crop=x=5:y=2:width=8:height=8"));
  const Frame in = textured(40, 30);
  EXPECT_TRUE(planes_agree(runner.run(in).planes[0], in.planes[0].crop({4, 2, 8, 8})));
  EXPECT_THAT(runner.reports()[0].warning, HasSubstr("moved to 4,2"));
  const Frame rgb = textured(40, 30, Channels::kRgb);
  EXPECT_TRUE(planes_agree(runner.run(rgb).planes[1], rgb.planes[1].crop({5, 2, 8, 8})));
  EXPECT_EQ(runner.reports()[0].warning, "");
}

TEST(Reshaping, RefusesWhatDoesNotFitBeforeAnyStageRuns) {
  const Frame in = textured(40, 30);
  const auto refused = [&](std::string_view chain, const auto&... words) {
    ChainRunner runner(parse_chain(chain));
    EXPECT_THAT([&] { runner.run(in); }, fails_with(words...));
    EXPECT_EQ(runner.reports()[0].milliseconds, 0);
  };
  refused("um,crop=x=30:width=11", "crop", "40x30", "10x30 fits");
  refused("scale=factor=0.5,crop=y=16", "crop", "20x16");
  refused("scale=width=16000,scale=factor=4", "scale", "16384");
  refused("scale=width=20000:height=2", "16384");
  EXPECT_EQ(through("scale=width=20000:height=2", in, {.still = true}).width(), 20000);
  EXPECT_THAT([&] { through("scale=width=20000", in, {.still = true}); }, fails_with("pixels a picture"));
  EXPECT_THAT([] { parse_chain("scale=width=8:factor=2"); }, fails_with<UsageError>("scale", "factor"));
}

TEST(Reshaping, LaterFiltersSeeTheNewSize) {
  const Frame in = textured(60, 40, Channels::kRgb);
  Frame expected = in;
  for (const char* stage : {"um", "crop=x=10:height=20", "sdg", "scale=factor=2", "mfb"}) {
    expected = through(stage, expected);
  }
  const Frame out = through("um,crop=x=10:height=20,sdg,scale=factor=2,mfb", in);
  ASSERT_EQ(out.width(), 100);
  for (int i = 0; i < 3; ++i) EXPECT_TRUE(planes_agree(out.planes[i], expected.planes[i]));
}

TEST(Reshaping, UntaggedVideoKeepsItsColours) {
  EXPECT_EQ(through("scale=height=720", textured(64, 48)).yuv_matrix(), 6);
  EXPECT_EQ(through("crop=width=64", textured(1280, 8)).yuv_matrix(), 1);
}

TEST(Reshaping, AnotherChainIsShapedAlikeForComparison) {
  const auto alike = [](std::string_view chain, std::string_view model) {
    return format_chain(shaped_like(parse_chain(chain), parse_chain(model)));
  };
  EXPECT_EQ(alike("none", "crop=x=2,um,scale=factor=2"), "crop=x=2,scale=factor=2");
  EXPECT_EQ(alike("scale=factor=2,sdg", "um,scale=factor=2"), "scale=factor=2,sdg");
  EXPECT_EQ(alike("scale=factor=3,sdg", "crop=x=2,um"), "sdg,crop=x=2");
}

TEST(Scale, KeepsTheShapeAsDisplayed) {
  EXPECT_EQ(shape_after("scale=height=72", 72, 58, {58 * 16, 72 * 9}), "128x72 1:1");
  EXPECT_EQ(shape_after("scale=width=101", 64, 48), "101x76 1:1");
  EXPECT_EQ(shape_after("scale=factor=2", 30, 20, {3, 2}), "90x40 1:1");
  EXPECT_EQ(shape_after("scale=width=854:height=480", 160, 90), "854x480 1:1");
  EXPECT_EQ(shape_after("scale=width=720:height=576", 160, 90), "720x576 64:45");
  EXPECT_EQ(shape_after("scale", 33, 17), "33x17 1:1");
  EXPECT_EQ(shape_after("scale=factor=0.01", 33, 17), "2x2 1:1");
}

TEST(Scale, IsLanczosWithThreeLobes) {
  for (const int depth : {8, 10, 16}) {
    const Plane in = misaligned(textured(63, 45, Channels::kGrey, depth).planes[0]);
    for (const auto [width, height] : {std::array{131, 70}, {33, 17}, {63, 90}}) {
      const Frame out = through(fmt::format("scale=width={}:height={}", width, height), {.planes = {in}});
      const Plane expected = lanczos_rows(lanczos_rows(Picture(in), width), height).quantised(depth);
      EXPECT_TRUE(planes_agree(out.planes[0], expected, depth == 16 ? 64 : 1)) << width << " at " << depth;
    }
  }
}

TEST(Scale, TallPicturesShowNoSeams) {
  const Plane in = textured(21, 777, Channels::kGrey, 8).planes[0];
  for (const int height : {515, 777, 2051}) {
    const Frame out = through(fmt::format("scale=width=30:height={}", height), {.planes = {in}});
    const Plane expected = lanczos_rows(lanczos_rows(Picture(in), 30), height).quantised(8);
    EXPECT_TRUE(planes_agree(out.planes[0], expected, 1)) << height;
  }
}

TEST(Scale, TakesAnySizeToAnyOther) {
  for (const auto [width, height] : kAwkwardSizes) {
    Frame flat = painted_frame(Channels::kYuv, {width, height, 8}, [](int plane, int, int) { return 50 + 60 * plane; });
    flat.alpha = flat.planes[0];
    for (const auto [across, down] : kAwkwardSizes) {
      const Frame out = through(fmt::format("scale=width={}:height={}", across, down), flat);
      EXPECT_EQ(out.planes[2].at((across - 1) / 2, (down - 1) / 2), 170);
      EXPECT_EQ(out.alpha.at(across - 1, down - 1), 50);
    }
  }
}

// Every plane is one ramp over the picture, so a chroma sample must equal the luma at its own place.
TEST(Scale, KeepsChromaWhereItIsSited) {
  for (const auto& [location, across, down] : {std::tuple(1, 0.0, 0.5), {2, 0.5, 0.5}, {3, 0.0, 0.0}}) {
    const auto ramp = [](double x, double y) { return 2 * x + 2 * y; };
    Frame in = painted_frame(Channels::kYuv, {60, 60, 16}, [&](int plane, int x, int y) {
      return plane == 0 ? ramp(x, y) : ramp(2 * x + across, 2 * y + down);
    });
    in.colour.chroma_location = location;
    const Frame out = through("scale=factor=3", in);
    const auto in_input = [](double position) { return (position + 0.5) / 3 - 0.5; };
    // Over a whole period of the kernel's ripple.
    double error = 0;
    for (const int i : {42, 43, 44}) {
      error += out.planes[1].at(i, i) / 256.0 - ramp(in_input(2 * i + across), in_input(2 * i + down));
    }
    EXPECT_NEAR(error / 3, 0, 0.1) << location;
  }
}

}  // namespace
}  // namespace whet::test
