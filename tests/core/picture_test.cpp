#include <set>

#include "core/limits.h"
#include "core/luma.h"
#include "core/parallel.h"
#include "core/simd.h"
#include "support/errors.h"
#include "support/pictures.h"

namespace whet::test {
namespace {

Frame rgb_noise(const PlaneFormat& format) {
  return {.channels = Channels::kRgb,
          .planes = {noise_plane(format, 1), misaligned(noise_plane(format, 2)), noise_plane(format, 3)}};
}

TEST(Plane, ACropSharesItsSamples) {
  Plane plane = noise_plane({.width = 9, .height = 5, .depth = 10});
  const Plane part = plane.crop({.x = 2, .y = 1, .width = 3, .height = 2});
  plane.set(4, 2, 777);
  EXPECT_EQ(part.at(2, 1), 777);
  EXPECT_FALSE(plane.contains({.x = 7, .y = 0, .width = 3, .height = 1}));
}

TEST(Plane, MirrorsWithoutEnd) {
  std::vector<int> indices;
  for (int i = -5; i < 6; ++i) indices.push_back(mirrored(i, 2));
  EXPECT_EQ(indices, (std::vector{0, 0, 1, 1, 0, 0, 1, 1, 0, 0, 1}));
}

TEST(Luma, OfRgbIsTheRoundedWeightedSum) {
  for (const int depth : {8, 10, 16}) {
    const Frame frame = rgb_noise({.width = 131, .height = 70, .depth = depth});
    const auto& [red, green, blue] = frame.planes;
    Plane expected(red.format());
    for (int y = 0; y < frame.height(); ++y) {
      for (int x = 0; x < frame.width(); ++x) {
        expected.set(x, y, (299 * red.at(x, y) + 587 * green.at(x, y) + 114 * blue.at(x, y) + 500) / 1000);
      }
    }
    for_each_simd_level([&] { EXPECT_TRUE(planes_agree(luma_of(frame), expected)); });
  }
}

TEST(Luma, AChangeGoesToEveryChannelAndIsClamped) {
  const Frame frame = rgb_noise({.width = 33, .height = 17, .depth = 10});
  const Plane before = luma_of(frame);
  const Plane after = noise_plane(before.format(), 4);
  for (int channel = 0; channel < 3; ++channel) {
    Plane expected(before.format());
    for (int y = 0; y < frame.height(); ++y) {
      for (int x = 0; x < frame.width(); ++x) {
        expected.set(x, y, std::clamp(frame.planes[channel].at(x, y) + after.at(x, y) - before.at(x, y), 0, 1023));
      }
    }
    for_each_simd_level([&] { EXPECT_TRUE(planes_agree(with_luma(frame, before, after).planes[channel], expected)); });
  }
}

TEST(Simd, EachLevelIsADifferentInstructionSet) {
  std::set<std::string_view> names;
  for_each_simd_level([&] { names.insert(simd_name()); });
  EXPECT_EQ(names.size(), available_simd_levels().size());
}

TEST(Parallel, CoversEveryRowOnceAndPassesOnFailures) {
  with_threads(5, [] {
    for (const int height : {1, 63, 200, 1001}) {
      std::vector<int> visits(height);
      parallel_rows(height, [&](int top, int bottom) {
        EXPECT_LT(top, bottom);
        for (int y = top; y < bottom; ++y) ++visits[y];
      });
      EXPECT_THAT(visits, ::testing::Each(1));
    }
    EXPECT_THAT([] { parallel_for(9, [](int) { throw Error("no"); }); }, fails_with("no"));
  });
}

TEST(Limits, AStillMayBeWiderThanVideo) {
  EXPECT_THAT([] { check_picture_size("a.mp4", 16385, 2, false); }, fails_with("a.mp4", "16384"));
  EXPECT_NO_THROW(check_picture_size("a.png", 30000, 2, true));
  EXPECT_THAT([] { check_picture_size("a.png", 30000, 30000, true); }, fails_with("a.png"));
}

}  // namespace
}  // namespace whet::test
