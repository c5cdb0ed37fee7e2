// Inputs whose codec header states something false or unknown.
#include <fmt/format.h>
#include <gtest/gtest.h>

#include "support/clips.h"

namespace whet::test {
namespace {

class FalseHeaders : public ::testing::Test {
 protected:
  FalseHeaders() { make_clip(folder, "true.ts", kScene + "-c:v libx264"); }

  std::string restated(const std::string& name, const std::string& fields) {
    return make_clip(folder, name, "-i true.ts -c copy -bsf:v h264_metadata=" + fields);
  }

  static void expect_even(const std::vector<Frame>& frames, double step, std::size_t count) {
    ASSERT_EQ(frames.size(), count);
    for (std::size_t i = 0; i < count; ++i) ASSERT_NEAR(frames[i].seconds(), step * static_cast<double>(i), 1e-6) << i;
    EXPECT_NEAR(static_cast<double>(frames.back().duration) * frames.back().time_base.value(), step, 1e-6);
  }

  TemporaryFolder folder;
};

TEST_F(FalseHeaders, ABroadcastsOwnTimesOutrankASlowRate) {
  for (const std::string ticks : {"5", "1/2", "1/10", "1/100000", "1/1000000000"}) {
    SCOPED_TRACE(ticks);
    const std::string path = restated("in.ts", "tick_rate=" + ticks);
    expect_even(read_all(path), 0.04, 25);
    EXPECT_EQ(open_source(path)->info().frame_rate, (Rational{25, 1}));
    expect_even(read_all(folder.write("joined.ts", folder.read("in.ts") + folder.read("true.ts"))), 0.04, 50);
  }
}

TEST_F(FalseHeaders, TheLastFrameEndsWithTheFile) {
  for (const std::string ticks : {"1/2", "1/100000", "1/1000000000"}) {
    SCOPED_TRACE(ticks);
    expect_even(read_all(restated("in.mp4", "tick_rate=" + ticks)), 0.04, 25);
  }
}

TEST_F(FalseHeaders, ATrulySlowRateIsKept) {
  for (const char* name : {"slow.ts", "slow.h264", "slow.mp4"}) {
    SCOPED_TRACE(name);
    const std::string path = make_clip(folder, name, "-f lavfi -i testsrc2=s=64x48:r=1/2:d=20 -c:v libx264");
    expect_even(read_all(path), 2, 10);
    EXPECT_EQ(open_source(path)->info().frame_rate, (Rational{1, 2}));
  }
}

TEST_F(FalseHeaders, ABareStreamWithAnImpossibleRateGetsTheUsualOne) {
  for (const std::string ticks : {"1/100000", "1/1000000000"}) {
    SCOPED_TRACE(ticks);
    const std::string path = restated("in.h264", "tick_rate=" + ticks);
    const double rate = open_source(path)->info().frame_rate.value();
    EXPECT_NEAR(rate, 27.5, 2.5);
    expect_even(read_all(path), 1 / rate, 25);
  }
}

TEST_F(FalseHeaders, UnknownColourCodesBecomeUnspecified) {
  const Colour unspecified = read_all(restated("plain.ts", "matrix_coefficients=2"))[0].colour;
  for (const int code : {3, 65, 255}) {
    for (const char* name : {"in.ts", "in.mp4"}) {
      const auto fields =
          fmt::format("matrix_coefficients={0}:colour_primaries={0}:transfer_characteristics={0}", code);
      EXPECT_EQ(read_all(restated(name, fields))[0].colour, unspecified) << name << ' ' << code;
    }
  }
}

}  // namespace
}  // namespace whet::test
