#include "pipeline/lead_in.h"

#include <gmock/gmock.h>

#include "pipeline/playback/fake_sources.h"
#include "pipeline/run_options.h"
#include "support/clips.h"

namespace whet::test {
namespace {

using ::testing::ElementsAre;

// The lead-in's times and then those of the next two frames, in tenths of a second.
std::vector<long> after_seek(Source& source, double seconds, Landing landing, int count) {
  LeadInReader reader(source);
  std::vector<Frame> frames = reader.seek(seconds, landing, count);
  for (int i = 0; i < 2; ++i) {
    if (const std::optional<Frame> frame = reader.read()) frames.push_back(*frame);
  }
  std::vector<long> times(frames.size());
  std::ranges::transform(frames, times.begin(), [](const Frame& frame) { return std::lround(frame.seconds() * 10); });
  return times;
}

TEST(LeadIn, EndsJustBeforeTheLanding) {
  FakeClip clip(30, 10);
  EXPECT_THAT(after_seek(clip, 2, Landing::kAtOrAfter, 3), ElementsAre(17, 18, 19, 20, 21));
  EXPECT_THAT(after_seek(clip, 2, Landing::kBefore, 2), ElementsAre(17, 18, 19, 20));
  EXPECT_THAT(after_seek(clip, 9, Landing::kBefore, 2), ElementsAre(27, 28, 29));
  EXPECT_THAT(after_seek(clip, 0.1, Landing::kAtOrAfter, 5), ElementsAre(0, 1, 2));
  EXPECT_THAT(after_seek(clip, 0, Landing::kBefore, 5), ElementsAre(0, 1));
}

TEST(LeadIn, IsReadOnTheWayFromAnInputThatCannotSeek) {
  FakeClip stream(30, 10);
  stream.make_a_stream();
  EXPECT_THAT(after_seek(stream, 2, Landing::kAtOrAfter, 2), ElementsAre(18, 19, 20, 21));
}

TEST(LeadIn, ReachesBackAcrossAPause) {
  const TemporaryFolder folder;
  const std::string path = make_clip(
      folder, "paused.mkv", "-f lavfi -i testsrc2=s=64x48:r=10:d=6 -vf 'select=lt(n\\,10)+gte(n\\,50)' -fps_mode vfr");
  EXPECT_THAT(after_seek(*open_source(path), 5.1, Landing::kAtOrAfter, 4), ElementsAre(7, 8, 9, 50, 51, 52));
}

TEST(Pacer, HurriesOnlyALiveInputAndNoticesItsGaps) {
  Pacer file({.frame_rate = {.numerator = 10}});
  Pacer camera({.kind = SourceKind::kCamera, .frame_rate = {.numerator = 10}});
  for (const auto& [number, step] : {std::pair(0, Step::kNext), {1, Step::kNext}, {3, Step::kAfterGap}}) {
    const RunOptions live = camera.options_for(numbered_frame(number, 10), 1);
    EXPECT_EQ(live.step, step);
    EXPECT_EQ(live.seconds_available, 0.1);
    const RunOptions unhurried = file.options_for(numbered_frame(number, 10), 2);
    EXPECT_EQ(unhurried.step, Step::kNext);
    EXPECT_EQ(unhurried.seconds_available, std::nullopt);
  }
  // Chains that are compared must all hurry alike.
  EXPECT_EQ(camera.options_for(numbered_frame(4, 10), 2).seconds_available, 0);
}

}  // namespace
}  // namespace whet::test
