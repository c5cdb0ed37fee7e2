#include "pipeline/exporting.h"

namespace whet::test {
namespace {

class ExportedRate : public Exporting {
 protected:
  void make_at(std::string_view name, Rational rate, std::string_view options = "") {
    make(name, fmt::format("-f lavfi -i testsrc2=s=32x32:r={}/{} -frames 200 -c:v libx264 {}", rate.numerator,
                           rate.denominator, options));
  }

  void expect_steady(const std::string& name, Rational rate, int count = 200) {
    EXPECT_EQ(probe(name, "stream=avg_frame_rate"), fmt::format("{}/{}", rate.numerator, rate.denominator));
    const std::vector<Frame> frames = read_all(folder / name);
    ASSERT_EQ(frames.size(), count);
    for (int i = 0; i < count; ++i) ASSERT_NEAR(frames[i].seconds(), i / rate.value(), 1e-9) << i;
  }
};

TEST_F(ExportedRate, StaysSteadyFromAClockOfMilliseconds) {
  for (const Rational rate :
       {Rational{60, 1}, {24'000, 1001}, {60'000, 1001}, {144, 1}, {960, 1}, {1000, 1}, {1200, 1}, {2000, 1}}) {
    SCOPED_TRACE(rate.value());
    make_at("in.mkv", rate);
    export_to("out.mp4");
    expect_steady("out.mp4", rate);
  }
}

TEST_F(ExportedRate, StaysSteadyFromFlashVideoAndAfterASeek) {
  make_at("in.flv", {30, 1}, "-g 20");
  job.range.start = 5;
  export_to("out.mp4");
  expect_steady("out.mp4", {30, 1}, 50);
}

TEST_F(ExportedRate, AVeryHighOneSurvivesMatroskaAndY4m) {
  make_at("in.mp4", {960, 1});
  export_to("out.y4m");
  expect_steady("out.y4m", {960, 1});
  export_to("out.mkv");
  expect_steady("out.mkv", {960, 1});
}

TEST_F(ExportedRate, OneTooHighForMatroskaGetsAWarning) {
  make_at("in.mp4", {2000, 1});
  export_to("out.mkv");
  EXPECT_THAT(warnings, ::testing::HasSubstr("milliseconds"));
}

TEST_F(ExportedRate, UnevenTimesAreLeftAlone) {
  make_at("in.mkv", {60, 1},
          "-vf 'settb=1/1000,setpts=N*50/3+mod(N\\,3)*4' -fps_mode passthrough -enc_time_base 1/1000");
  export_to("out.mp4");
  EXPECT_EQ(probe("out.mp4", "frame=pts_time"), probe("in.mkv", "frame=pts_time"));
}

}  // namespace
}  // namespace whet::test
