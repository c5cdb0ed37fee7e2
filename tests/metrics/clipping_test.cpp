#include "metrics/clipping.h"

#include "support/pictures.h"

namespace whet::test {
namespace {

Plane row_of(const std::vector<int>& samples, int depth = 8) {
  Plane plane({static_cast<int>(samples.size()), 1, depth});
  for (int x = 0; x < plane.width(); ++x) plane.set(x, 0, samples[x] << (depth - 8));
  return plane;
}

TEST(Clipping, CountsOnlyWhatIsNew) {
  for (const int depth : {8, 10}) {
    const Plane before = row_of({17, 16, 30, 30, 234, 240, 200, 5}, depth);
    const Plane after = row_of({16, 0, 0, 17, 235, 250, 234, 240}, depth);
    EXPECT_EQ(count_clipping(before, after, false), (Clipping{.black = 2, .white = 2, .samples = 8}));
    EXPECT_EQ(count_clipping(before, after, false).share(), 0.5);
  }
}

void expect_plain_results(const Plane& before, const Plane& after, bool full_range) {
  const PlaneFormat format = after.format();
  const int black = full_range ? 0 : 16 * format.scale();
  const int white = full_range ? format.max_value() : 235 * format.scale();
  Clipping expected;
  for (int y = 0; y < format.height; ++y) {
    for (int x = 0; x < format.width; ++x) {
      const bool to_black = after.at(x, y) <= black && before.at(x, y) > black;
      const bool to_white = after.at(x, y) >= white && before.at(x, y) < white;
      expected = {expected.black + (to_black ? 1 : 0), expected.white + (to_white ? 1 : 0), expected.samples + 1};
    }
  }
  for_each_simd_level([&] { EXPECT_EQ(count_clipping(before, after, full_range), expected); });
}

TEST(Clipping, MatchesPlainCodeAtAwkwardSizes) {
  for (const auto [width, height] : kAwkwardSizes) {
    for (const int depth : {8, 10, 16}) {
      const Plane before = noise_plane({width, height, depth}, 2);
      for (const Plane& after : test_planes(before.format())) {
        expect_plain_results(misaligned(before), after, false);
        expect_plain_results(before, misaligned(after), true);
      }
    }
  }
}

}  // namespace
}  // namespace whet::test
