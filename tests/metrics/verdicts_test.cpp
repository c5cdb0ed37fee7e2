#include "metrics/verdicts.h"

#include <cmath>
#include <random>

#include "support/pictures.h"

namespace whet::test {
namespace {

Picture painted(const std::function<double(int, int)>& level) {
  Picture picture(260, 196);
  for (int y = 0; y < picture.height(); ++y) {
    for (int x = 0; x < picture.width(); ++x) picture(x, y) = level(x, y);
  }
  return picture;
}

// Rolling shading, with slopes of up to 6 levels a pixel.
double hills(int x, int y) { return 128 + 60 * std::sin(x / 10.0) * std::cos(y / 13.0); }

// Gentle shading, with a faint weave over the right half.
Picture cloth(double weave, double exposure = 1) {
  return painted([&](int x, int y) {
    return exposure * (40 + x / 4.0 + (x >= 130 ? weave * std::sin(1.1 * x) * std::sin(0.3 * y + 0.9 * x / 7) : 0));
  });
}

Evidence evidence_of(const Picture& before, const Picture& after, int depth = 8) {
  const Plane first = before.quantised(depth);
  const Plane second = after.quantised(depth);
  ChangeMeter meter;
  return gather_evidence(first, ReadingsMeter().measure(first), second, ReadingsMeter().measure(second), true, meter);
}

TEST(Verdicts, BlameTheChainOnlyForWhatItAddedAndCanBeSeen) {
  const auto words = [](const Readings& before, const Readings& after, const Verdicts& standing = {}) {
    const Verdicts found = judge({before, after}, standing);
    return std::string(found.edges.word) + ", " + std::string(found.noise.word) + ", " + std::string(found.halos.word);
  };
  EXPECT_EQ(words({4.1, 3.2, 2}, {2.9, 1.1, 4}), "sharper, cleaner, fine");
  EXPECT_EQ(words({2, 0.05, 2}, {2, 0.35, 2}), "same, still low, fine");
  EXPECT_EQ(words({2, 0.3, 2}, {2, 0.35, 2}), "same, clean, fine");
  EXPECT_EQ(words({2, 5, 30}, {2.5, 5, 31}), "softer, same, same");
  // Restored texture reads as noise and as halos, and is no reason for a warning.
  EXPECT_EQ(words({2.2, 1.7, 14}, {1.6, 3, 24}), "sharper, noisier, visible");
  EXPECT_EQ(words({0, 1, 0}, {2, 3, 30}), "no edges, too noisy, too strong");
  EXPECT_EQ(words({2, 1, 2}, {1, 1.5, 17}), "sharper, noisier, visible");
  EXPECT_EQ(words({2, 1, 2}, {1, 1.5, 17}, judge({{2, 1, 2}, {1, 1.5, 19}})), "sharper, noisier, too strong");
  EXPECT_EQ(judge({{2, 1, 2}, {1, 1.5, 17}}).words(), "sharper, but noisier and haloed");
  EXPECT_EQ(judge({{2, 1, 2}, {2, 3, 2}, {.contrast = 3, .brightness = 40}}).words(), "brighter");
}

TEST(Verdicts, SeeAPaintedPictureThatHasNoHalos) {
  const Picture patches = painted([](int x, int y) { return 16 * std::round(hills(x, y) / 16); });
  const Picture steeper = painted([](int x, int y) { return 1.2 * hills(x, y) - 25.6; });
  for (const int depth : {8, 10, 16}) {
    EXPECT_EQ(judge(evidence_of(painted(hills), patches, depth)).words(), "too strong: painted");
    EXPECT_EQ(evidence_of(painted(hills), steeper, depth).change.terraces, 0);
  }
}

TEST(Verdicts, SeeLostTextureWhateverTheExposure) {
  for (const double exposure : {0.6, 1.0, 2.0}) {
    for (const double kept : {0.2, 0.6, 1.0, 1.5}) {
      const PictureChange change = evidence_of(cloth(5), cloth(5 * kept, exposure), 12).change;
      EXPECT_NEAR(change.texture, kept, 0.03) << exposure;
      EXPECT_NEAR(change.contrast, exposure, 0.02);
    }
  }
  EXPECT_EQ(judge(evidence_of(cloth(5), cloth(1))).warning(), "too strong: texture lost");
  EXPECT_EQ(judge(evidence_of(cloth(5), cloth(3))).texture.word, "smoothed");
}

TEST(Verdicts, SeeLostTextureWhereItFillsThePicture) {
  const auto stripes = [](double height) {
    return painted([&](int x, int y) { return hills(x / 4, y / 4) + height * std::sin(1.1 * x); });
  };
  EXPECT_NEAR(evidence_of(stripes(20), stripes(6)).change.texture, 0.3, 0.03);
}

TEST(Verdicts, RemovedNoiseIsNeitherLostTextureNorClipping) {
  std::mt19937 random(1);
  std::normal_distribution<double> normal;
  for (const double level : {128.0, 254.0}) {
    const Picture noisy = painted([&](int /*x*/, int /*y*/) { return level + 4 * normal(random); });
    EXPECT_EQ(judge(evidence_of(noisy, painted([&](int /*x*/, int /*y*/) { return level + 1; }))).words(), "cleaner");
  }
  const Picture harsh = painted([](int x, int y) { return 4 * hills(x, y) - 384; });
  EXPECT_TRUE(judge(evidence_of(painted(hills), harsh)).clipping.overdone());
}

TEST(Verdicts, FramesWithNoEdgesHaveNoSayAboutEdges) {
  const std::vector<Evidence> frames{{{0, 1, 0}}, {{0, 2, 0}}, {{3, 9, 5}}};
  EXPECT_EQ(typical_of(frames).before, (Readings{3, 2, 5}));
}

double plain_terraces(const Plane& before, const Plane& after, const Rect& tiles) {
  int slopes = 0;
  int terraces = 0;
  for (int at = 0; at < 2 * tiles.width * tiles.height; ++at) {
    const int down = at % 2;
    const int x = at / 2 % tiles.width;
    const int y = at / 2 / tiles.width;
    const auto level = [&](const Plane& plane, int i) { return plane.at(x + i * (1 - down), y + i * down); };
    const int rise = level(before, 4) - level(before, 0);
    std::array<int, 4> was{};
    std::array<int, 4> is{};
    int path = 0;
    for (int i = 0; i < 4; ++i) {
      was.at(i) = (level(before, i + 1) - level(before, i)) * (rise < 0 ? -1 : 1);
      is.at(i) = (level(after, i + 1) - level(after, i)) * (rise < 0 ? -1 : 1);
      path += std::abs(is.at(i));
    }
    if (std::abs(rise) < 10 || 2 * std::ranges::min(was) < std::ranges::max(was)) continue;
    ++slopes;
    if (12 * std::min(std::abs(is[1]), std::abs(is[2])) < path && 2 * std::max(is[1], is[2]) > path) ++terraces;
  }
  return static_cast<double>(terraces) / slopes;
}

TEST(PictureChange, MatchesPlainCodeAndIsTheSameEverywhere) {
  const Plane before = painted(hills).quantised(8);
  const Plane after = painted([](int x, int y) { return 9 * std::round(hills(x, y) / 9); }).quantised(8);
  for_each_simd_level([&] {
    EXPECT_EQ(ChangeMeter().measure(before, after, 0).terraces, plain_terraces(before, after, {0, 0, 256, 192}));
  });
  for (const auto [width, height] : kAwkwardSizes) {
    for (const int depth : {8, 10, 16}) {
      const Plane first = scene_picture(width, height).quantised(depth);
      for (const Plane& second : test_planes(first.format())) {
        PictureChange expected;
        with_threads(5, [&] { expected = ChangeMeter().measure(misaligned(first), second, 1); });
        EXPECT_TRUE(std::isfinite(expected.texture + expected.terraces + expected.contrast));
        for_each_simd_level([&] { EXPECT_EQ(ChangeMeter().measure(first, misaligned(second), 1), expected); });
      }
    }
  }
}

}  // namespace
}  // namespace whet::test
