// `upscale` as a stage of a chain: its size, what it is compared with, and the options that add it.
#include "filters/chain_runner.h"
#include "filters/target_size.h"
#include "support/damage.h"
#include "support/errors.h"
#include "support/frames.h"
#include "support/pictures.h"

namespace whet::test {
namespace {

using ::testing::HasSubstr;

Frame patterned(int width, int height, Channels channels = Channels::kYuv, int depth = 8) {
  return painted_frame(channels, {width, height, depth}, [](int plane, int x, int y) {
    return 60 + (7 * x * x + 13 * x * y + 29 * y + 40 * plane) % 120;
  });
}

Frame through(std::string_view chain, const Frame& frame) { return ChainRunner(parse_chain(chain)).run(frame); }

std::string size_after(const Chain& chain, int width, int height, Rational pixel_aspect = {}) {
  FrameFormat format{.width = width, .height = height, .pixel_aspect = pixel_aspect};
  for (const Stage& stage : chain) format = stage.filter->output_format(stage.settings, format);
  return fmt::format("{}x{}", format.width, format.height);
}

TEST(Upscale, WithNoGainIsScale) {
  for (const auto& [channels, depth] : {std::pair(Channels::kYuv, 8), {Channels::kRgb, 10}, {Channels::kGrey, 16}}) {
    Frame in = patterned(37, 22, channels, depth);
    in.alpha = noise_plane(in.planes[0].format());
    in.pixel_aspect = {4, 3};
    for (const std::string size : {"factor=1.5", "factor=8", "height=50", "width=90:height=90:fit=up"}) {
      const Frame ours = through("upscale=gain=0:" + size, in), scaled = through("scale=" + size, in);
      ASSERT_EQ(format_of(ours), format_of(scaled)) << size;
      for (int i = 0; i < in.plane_count(); ++i) EXPECT_TRUE(planes_agree(ours.planes[i], scaled.planes[i])) << size;
      EXPECT_TRUE(planes_agree(ours.alpha, scaled.alpha)) << size;
    }
  }
}

TEST(Upscale, DoublesUnlessToldAndDoesMoreThanScale) {
  const Frame in = patterned(40, 30);
  const Frame out = through("upscale", in);
  ASSERT_EQ(out.width(), 80);
  EXPECT_FALSE(planes_agree(out.planes[0], through("scale=factor=2", in).planes[0]));
}

TEST(Upscale, ComesNearerTheTruthThanLanczosAtAnyFactor) {
  const Picture truth = scene_picture(288, 216, 2);
  for (const int height : {144, 108, 72, 54}) {
    const Frame small = through(fmt::format("scale=height={}", height), {.planes = {truth.quantised(8)}});
    const Plane plain = through("scale=height=216", small).planes[0];
    for (const std::string effort : {"fast", "best"}) {
      EXPECT_GT(improvement(through("upscale=height=216:effort=" + effort, small).planes[0], plain, truth), 0.3)
          << effort << " from " << height;
    }
  }
}

TEST(Upscale, BeyondTwiceTheSizeKeepsTheFormatOfScaleAndItsAlpha) {
  Frame in = patterned(37, 22, Channels::kYuv, 10);
  in.alpha = Plane(in.planes[0].format());
  in.alpha.fill(700);
  in.pixel_aspect = {4, 3};
  const Frame ours = through("upscale=height=110:effort=fast", in), scaled = through("scale=height=110", in);
  EXPECT_EQ(format_of(ours), format_of(scaled));
  EXPECT_TRUE(planes_agree(ours.alpha, scaled.alpha));
}

TEST(Upscale, APictureThatKeepsItsSizeIsRestored) {
  const Frame in = patterned(64, 48);
  EXPECT_TRUE(
      planes_agree(through("upscale=width=64:height=48:fit=up", in).planes[0], through("restore", in).planes[0]));
}

TEST(Upscale, ASmallerSizeIsGivenWithAWarning) {
  ChainRunner runner(parse_chain("upscale=height=16:effort=fast"));
  EXPECT_EQ(runner.run(patterned(64, 32)).width(), 32);
  EXPECT_THAT(runner.reports()[0].warning, HasSubstr("smaller than the 64x32"));
}

TEST(Upscale, ATinyPictureStillFillsABox) {
  const Frame out = through("upscale=width=640:height=360:fit=up", patterned(18, 32));
  EXPECT_EQ(std::pair(out.width(), out.height()), std::pair(360, 640));
}

TEST(Upscale, RefusesWhatIsPastItsLimits) {
  EXPECT_THAT([] { parse_chain("upscale=factor=1"); }, fails_with<UsageError>("above 1"));
  EXPECT_THAT([] { parse_chain("upscale=factor=9"); }, fails_with<UsageError>("to 8"));
  EXPECT_THAT([] { through("upscale=height=1080", patterned(64, 48)); },
              fails_with("8 times; ask for a height of 384"));
  EXPECT_THAT([] { through("upscale=factor=8", patterned(4000, 2)); }, fails_with("16384 pixels a side"));
}

TEST(Upscale, IsComparedWithScale) {
  const auto alike = [](std::string_view chain, std::string_view model) {
    return format_chain(shaped_like(parse_chain(chain), parse_chain(model)));
  };
  EXPECT_EQ(alike("none", "crop=x=2,upscale,um"), "crop=x=2,scale=factor=2");
  EXPECT_EQ(alike("none", "upscale=width=640:height=360:fit=up"), "scale=width=640:height=360:fit=up");
  EXPECT_EQ(alike("upscale=effort=fast", "upscale=factor=2"), "upscale=effort=fast");
  EXPECT_EQ(alike("scale=factor=2,um", "upscale"), "scale=factor=2,um");
  EXPECT_EQ(alike("upscale=gain=0.5:factor=3", "upscale"), "restore=gain=0.5,scale=factor=2");
}

TEST(TargetSize, IsAFactorOrABox) {
  EXPECT_EQ(parse_target_size("1.5x"), TargetSize{.factor = 1.5});
  EXPECT_EQ(parse_target_size("4K"), (TargetSize{.width = 3840, .height = 2160}));
  EXPECT_EQ(parse_target_size("480p"), (TargetSize{.width = 854, .height = 480}));
  EXPECT_EQ(parse_box("640x400"), (TargetSize{.width = 640, .height = 400}));
  for (const char* text : {"", "x", "p", "0p", "1080", "1e9x5", "2x2x2", "1.5x3", "large"}) {
    EXPECT_THAT([&] { parse_target_size(text); }, fails_with<UsageError>("1080p")) << text;
  }
  EXPECT_THAT([] { parse_box("2x"); }, fails_with<UsageError>("1080p"));
}

TEST(TargetSize, APictureJustFitsItsBoxAndIsScaledOnlyOneWay) {
  const Chain up = with_upscale({}, parse_box("1080p")), down = with_fit({}, parse_box("720p"));
  EXPECT_EQ(size_after(up, 640, 360), "1920x1080");
  EXPECT_EQ(size_after(up, 360, 640), "1080x1920");
  EXPECT_EQ(size_after(up, 720, 576, {16, 15}), "1440x1080");
  EXPECT_EQ(size_after(up, 640, 272), "1920x816");
  EXPECT_EQ(size_after(up, 1920, 801), "1920x801");
  EXPECT_EQ(size_after(up, 1440, 1080, {4, 3}), "1440x1080");
  EXPECT_EQ(size_after(up, 3840, 2160), "3840x2160");
  EXPECT_EQ(size_after(down, 2160, 3840), "720x1280");
  EXPECT_EQ(size_after(down, 1440, 1080, {4, 3}), "1280x720");
  EXPECT_EQ(size_after(down, 641, 361), "641x361");
  EXPECT_EQ(size_after(with_fit({}, parse_box("101x101")), 500, 500), "100x100");
}

TEST(TargetSize, UpscaleTakesThePlaceOfRestore) {
  const auto doubled = [](std::string_view chain) {
    return format_chain(with_upscale(parse_chain(chain), {.factor = 2}));
  };
  EXPECT_EQ(doubled("restore=gain=0.5:effort=fast,um"), "upscale=gain=0.5:factor=2:effort=fast,um");
  EXPECT_EQ(doubled("um"), "upscale=factor=2,um");
  EXPECT_EQ(doubled("upscale=height=720"), "upscale=factor=2");
  EXPECT_EQ(doubled("restore,crop=x=8,um"), "crop=x=8,upscale=factor=2,um");
  EXPECT_EQ(doubled("restore,light,crop=x=8,um"), "crop=x=8,upscale=factor=2,light,um");
  EXPECT_EQ(format_chain(without_upscale(parse_chain("upscale=gain=0.5,um"))), "restore=gain=0.5,um");
}

}  // namespace
}  // namespace whet::test
