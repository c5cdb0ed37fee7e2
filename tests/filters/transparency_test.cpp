// Wholly transparent pixels take no part in any filter.
#include <cmath>

#include "core/luma.h"
#include "filters/chain_runner.h"
#include "filters/registry.h"
#include "support/frames.h"
#include "support/pictures.h"

namespace whet::test {
namespace {

bool in_disc(int x, int y) { return std::hypot(x - 33, y - 30) < 20; }

// A disc of one colour, on a background that cannot be seen.
Frame cut_out(Channels channels, int depth, int background) {
  const PlaneFormat format{.width = 67, .height = 61, .depth = depth};
  Frame frame = painted_frame(channels, format, [&](int plane, int x, int y) {
    const bool visible = channels == Channels::kYuv && plane > 0
                             ? in_disc(2 * x, 2 * y) || in_disc(2 * x + 1, 2 * y) || in_disc(2 * x, 2 * y + 1) ||
                                   in_disc(2 * x + 1, 2 * y + 1)
                             : in_disc(x, y);
    return visible ? 150 - 30 * plane : background;
  });
  frame.alpha =
      painted_frame(Channels::kGrey, format, [](int, int x, int y) { return in_disc(x, y) ? 255 : 0; }).planes[0];
  return frame;
}

TEST(Transparency, ACutOutGetsNoRimFromAnyFilterAndWhatIsHiddenStays) {
  for (const FilterSpec& filter : all_filters()) {
    // These change the size, or the tone.
    if (filter.taken_apart != nullptr || filter.measures_whole_picture) continue;
    for (const auto& [channels, depth] : {std::pair(Channels::kRgb, 8), {Channels::kYuv, 10}, {Channels::kGrey, 16}}) {
      const Frame in = cut_out(channels, depth, 0);
      const Frame out = ChainRunner(Chain{Stage(filter)}).run(in);
      for (int i = 0; i < in.plane_count(); ++i) {
        EXPECT_TRUE(planes_agree(out.planes[i], in.planes[i], 2 * in.alpha.format().scale())) << filter.name;
      }
      EXPECT_TRUE(planes_agree(out.alpha, in.alpha));
    }
  }
}

TEST(Transparency, LightNeitherMeasuresNorChangesWhatIsHidden) {
  const auto lit_over = [](int background) {
    const Plane out = ChainRunner(parse_chain("light")).run(cut_out(Channels::kGrey, 8, background)).planes[0];
    EXPECT_EQ(out.at(16, 13), background);
    return out.at(33, 30);
  };
  EXPECT_EQ(lit_over(20), lit_over(255));
}

TEST(Transparency, ScalingMixesInNoHiddenColour) {
  const Frame out = ChainRunner(parse_chain("scale=factor=2")).run(cut_out(Channels::kYuv, 8, 255));
  for (int i = 0; i < 3; ++i) {
    Plane flat(out.planes[i].format());
    flat.fill(150 - 30 * i);
    EXPECT_TRUE(planes_agree(out.planes[i], flat));
  }
  EXPECT_EQ(out.alpha.at(0, 0), 0);
  EXPECT_EQ(out.alpha.at(66, 60), 255);
}

TEST(Transparency, APictureWithNothingVisibleIsLeftAlone) {
  Frame in = cut_out(Channels::kRgb, 8, 20);
  in.alpha.fill(0);
  EXPECT_TRUE(planes_agree(ChainRunner(parse_chain("um=gain=3")).run(in).planes[0], in.planes[0]));
}

TEST(LumaAdapter, RgbGainsTheChangeOfConsecutiveFiltersOnce) {
  const PlaneFormat format{.width = 40, .height = 30};
  const Frame in{.channels = Channels::kRgb,
                 .planes = {noise_plane(format, 1), noise_plane(format, 2), noise_plane(format, 3)}};
  ChainRunner runner(parse_chain("um=gain=2,reshuffle=mode=apply"));
  const Plane luma = runner.run(luma_of(in));
  EXPECT_TRUE(planes_agree(runner.run(in).planes[2], with_luma(in, luma_of(in), luma).planes[2]));
  EXPECT_TRUE(planes_agree(runner.run_for_luma(in), luma));
}

}  // namespace
}  // namespace whet::test
