#include "media/stills/stills.h"
#include "support/pictures.h"

namespace whet::test {
namespace {

class AnimatedWebp : public Stills {
 protected:
  AnimatedWebp() {
    make("in.mkv", "-f lavfi -i testsrc2=s=64x48:r=10:d=0.6 -pix_fmt bgra -c:v ffv1");
    make("in.webp", "-i in.mkv -c:v libwebp_anim -lossless 1");
  }
};

TEST_F(AnimatedWebp, EveryFrameKeepsItsPixelsAndItsTime) {
  job.encoding.codec = Codec::kFfv1;
  EXPECT_EQ(export_to("out.mkv"), 6);
  EXPECT_EQ(pixels("out.mkv", "-pix_fmt rgb24"), pixels("in.mkv", "-pix_fmt rgb24"));
  EXPECT_EQ(probe("out.mkv", "frame=pts_time"), probe("in.mkv", "frame=pts_time"));
}

TEST_F(AnimatedWebp, SeeksInBothDirections) {
  const std::vector<Frame> frames = read_input();
  const auto source = open_source(job.input, job.source);
  for (const int index : {4, 1, 5, 0}) {
    source->seek(index / 10.0, Landing::kAtOrAfter);
    EXPECT_TRUE(planes_agree(source->read().value().planes[0], frames.at(index).planes[0])) << index;
  }
  source->seek(0.3, Landing::kBefore);
  EXPECT_DOUBLE_EQ(source->read().value().seconds(), 0.2);
}

TEST_F(AnimatedWebp, CutShortGivesItsWholeFramesAndAWarning) {
  const std::string file = folder.read("in.webp");
  folder.write("in.webp", file.substr(0, file.rfind("ANMF") + 40));
  EXPECT_EQ(read_input().size(), 5);
  EXPECT_THAT(warnings, HasSubstr("cut short"));
}

TEST_F(AnimatedWebp, ACanvasPastTheLimitIsRefused) {
  constexpr std::size_t kWidthLessOne = 24;
  folder.write("in.webp", folder.read("in.webp").replace(kWidthLessOne, 3, "\x1F\x4E\0"s));
  EXPECT_THAT([&] { read_input(); }, fails_with("in.webp", "20000x48", "limit"));
}

}  // namespace
}  // namespace whet::test
