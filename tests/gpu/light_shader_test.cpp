// light's shader against its CPU code.
#include "backends/start.h"
#include "filmed.h"
#include "filters/chain_runner.h"

namespace whet::test {
namespace {

constexpr std::string_view kEveryPart = "light=exposure=0.8:shadows=1:warmth=-0.3:tint=0.1";

void expect_like_cpu(std::string_view chain, const FrameFormat& format, int tolerance = 1) {
  ChainRunner gl(parse_chain(chain), start_backends(Backend::kGl)), cpu(parse_chain(chain));
  for (int number = 0; number < 2; ++number) {
    const Frame in = filmed(number, format);
    EXPECT_TRUE(frames_agree(gl.run(in), cpu.run(in), tolerance))
        << chain << " on " << format.width << "x" << format.height << " at " << format.depth << " bits, subsampled "
        << format.chroma_shift_x << ":" << format.chroma_shift_y;
  }
  EXPECT_EQ(gl.reports().back().backend, Backend::kGl);
}

TEST(LightShader, MatchesTheCpuInEveryFormat) {
  for (const int depth : {8, 16}) {
    for (const Channels channels : {Channels::kGrey, Channels::kRgb})
      expect_like_cpu(kEveryPart, {37, 35, depth, channels});
    for (const auto& [x, y] : {std::pair(0, 0), {1, 0}, {0, 1}, {2, 0}, {2, 2}}) {
      expect_like_cpu(kEveryPart, {37, 35, depth, Channels::kYuv, x, y});
    }
  }
  for (const auto [width, height] : kAwkwardSizes)
    expect_like_cpu(kEveryPart, {width, height, 10, Channels::kYuv, 1, 1});
}

TEST(LightShader, MatchesTheCpuAmongOtherStagesAndChangesNothingAtNoGain) {
  expect_like_cpu("light", kSmallVideo);
  expect_like_cpu("light=gain=0", kSmallVideo, 0);
  expect_like_cpu("light=exposure=-1,um=gain=0.3", kSmallVideo, 2);
  // The first gives the second more bits.
  expect_like_cpu("light=exposure=-3:shadows=0:warmth=0:tint=0,light=exposure=3:shadows=0:warmth=0:tint=0",
                  kSmallVideo);
}

TEST(LightShader, PassesHdrUnchanged) {
  Frame in = filmed(0, {70, 45, 10, Channels::kYuv, 1, 1});
  in.colour.transfer = 16;
  EXPECT_TRUE(frames_agree(ChainRunner(parse_chain(kEveryPart), start_backends(Backend::kGl)).run(in), in));
}

}  // namespace
}  // namespace whet::test
