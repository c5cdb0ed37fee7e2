#include "metrics/readings.h"

#include <cmath>
#include <numbers>
#include <numeric>
#include <random>

#include "metrics/overlays.h"
#include "support/pictures.h"

namespace whet::test {
namespace {

constexpr double kWidthOfSigma = 2.563;  // a Gaussian's integral rises from 10% to 90% in this many deviations

double gaussian_step(double distance, double sigma) { return std::erfc(-distance / sigma / std::numbers::sqrt2) / 2; }

// Discs, which have edges in every direction. `level` is of the distance inside the rim.
Picture discs(const std::function<double(double)>& level, double noise = 0, int pitch = 128) {
  std::mt19937 random(1);
  std::normal_distribution<double> normal;
  Picture picture(2 * pitch, 2 * pitch);
  for (int y = 0; y < picture.height(); ++y) {
    for (int x = 0; x < picture.width(); ++x) {
      const double radius = std::hypot(x % pitch - pitch / 2.0 + 0.3, y % pitch - pitch / 2.0 + 0.6);
      picture(x, y) = level(0.3 * pitch - radius) + noise * normal(random);
    }
  }
  return picture;
}

Picture blurred_discs(double sigma, double noise = 0, double height = 110) {
  return discs([&](double inside) { return 70 + height * gaussian_step(inside, sigma); }, noise, sigma > 4 ? 256 : 128);
}

// From 0 to 1, after an unsharp mask with a deviation of 2.
double sharpened_step(double inside, double gain) {
  return (1 + gain) * gaussian_step(inside, 1) - gain * gaussian_step(inside, std::sqrt(5));
}

Readings read(const Picture& picture, int depth = 8) { return ReadingsMeter().measure(picture.quantised(depth)); }

TEST(Readings, EdgeWidthIsThatOfKnownEdgesWhateverTheirContrastAndNoise) {
  for (const double sigma : {0.7, 1.5, 4.0, 9.0}) {
    for (const auto& [noise, height] : {std::pair(0.0, 110.0), std::pair(3.0, 110.0), std::pair(0.0, 35.0)}) {
      SCOPED_TRACE(::testing::Message() << sigma << " " << noise << " " << height);
      const double truth = kWidthOfSigma * sigma;
      EXPECT_NEAR(read(blurred_discs(sigma, noise, height)).edge_width, truth, 0.2 + 0.1 * truth);
    }
  }
}

TEST(Readings, NoiseIsThatOfKnownNoiseAtEveryDepth) {
  for (const int depth : {8, 10, 16}) {
    for (const double noise : {1.5, 6.0, 15.0})
      EXPECT_NEAR(read(blurred_discs(1, noise), depth).noise, noise, 0.05 * noise);
  }
}

TEST(Readings, TextureIsNotNoiseAndACaptionsBoxDoesNotHideNoise) {
  std::mt19937 random(1);
  std::normal_distribution<double> normal;
  Picture picture(512, 256);
  for (int y = 0; y < picture.height(); ++y) {
    // A tenth of it is smooth.
    for (int x = 0; x < picture.width(); ++x) picture(x, y) = 120 + (x < 51 ? 2 : 4 + x / 64.0) * normal(random);
  }
  Plane plane = picture.quantised(8);
  EXPECT_NEAR(ReadingsMeter().measure(plane).noise, 2, 0.15);
  plane.crop({100, 203, 300, 40}).fill(60);
  EXPECT_NEAR(ReadingsMeter().measure(plane).noise, 2, 0.15);
}

TEST(Readings, HaloIsThatOfKnownEdgesEvenWhereOneSideIsClipped) {
  for (const double gain : {0.0, 1.0, 2.0}) {
    double truth = 0;
    for (int step = 0; step < 80; ++step) truth = std::max(truth, 100 * (sharpened_step(step / 10.0, gain) - 1));
    for (const double base : {70.0, 145.0}) {
      const Picture picture = discs([&](double inside) { return base + 110 * sharpened_step(inside, gain); }, 1);
      EXPECT_NEAR(read(picture).halo, truth, 1.5 + 0.15 * truth) << gain << " " << base;
    }
  }
}

TEST(Readings, ThinLinesAreNotHalos) {
  const Readings readings = read(discs([](double inside) { return 200 - 150 * std::exp(-inside * inside / 3); }));
  EXPECT_GT(readings.edge_width, 1);
  EXPECT_LT(readings.halo, 1);
}

TEST(Readings, NoiseAloneHasNoEdgesAndAFlatPictureNothing) {
  EXPECT_EQ(read(blurred_discs(1, 10, 0)).edge_width, 0);
  Plane flat({333, 77, 10});
  for (const int value : {0, 500, 1023, 0xFFFF}) {  // the last, from a damaged file
    flat.fill(value);
    EXPECT_EQ(ReadingsMeter().measure(flat), Readings{});
  }
}

TEST(Readings, BlackBarsAndBlownHighlightsChangeNothing) {
  const Plane picture = blurred_discs(2, 3).quantised(8);
  const Readings alone = ReadingsMeter().measure(picture);
  for (const Rect& place : {Rect{0, 60, 256, 256}, Rect{200, 0, 256, 256}}) {
    Plane boxed({256 + 2 * place.x, 256 + 2 * place.y});
    boxed.fill(16);
    boxed.crop(place).copy_from(picture);
    EXPECT_NEAR(ReadingsMeter().measure(boxed).edge_width, alone.edge_width, 0.15);
    EXPECT_NEAR(ReadingsMeter().measure(boxed).noise, alone.noise, 0.15);
  }
  Plane blown = picture.clone();
  blown.crop({0, 0, 256, 100}).fill(255);
  EXPECT_NEAR(ReadingsMeter().measure(blown).noise, alone.noise, 0.15);
}

TEST(Readings, AreTheSameOnAnyThreadCountAndInstructionSetAndKeepToARegion) {
  ReadingsMeter meter;
  for (const auto [width, height] : kAwkwardSizes) {
    for (const int depth : {8, 10, 16}) {
      for (const Plane& whole : test_planes({width + 9, height + 5, depth})) {
        const Plane region = whole.crop({5, 2, width, height});
        Readings expected;
        with_threads(5, [&] { expected = meter.measure(misaligned(region)); });
        EXPECT_TRUE(std::isfinite(expected.edge_width + expected.noise + expected.halo));
        for_each_simd_level([&] { with_threads(1, [&] { EXPECT_EQ(meter.measure(region), expected); }); });
      }
    }
  }
}

// Of a picture that is one block.
double plain_noise(const Picture& picture) {
  constexpr std::array kBend{1, -1, -1, 1};
  double total = 0;
  for (int y = 0; y + 3 < picture.height(); ++y) {
    for (int x = 0; x + 3 < picture.width(); ++x) {
      double response = 0;
      for (int tap = 0; tap < 16; ++tap)
        response += kBend[tap % 4] * kBend[tap / 4] * picture(x + tap % 4, y + tap / 4);
      total += std::abs(response);
    }
  }
  return total / ((picture.width() - 3) * (picture.height() - 3)) / 4 * std::sqrt(std::numbers::pi / 2);
}

TEST(Readings, NoiseMatchesPlainCode) {
  for (const int depth : {8, 10, 16}) {
    const Plane luma = noise_plane({131, 70, depth});
    std::vector<double> blocks;
    for (int y = 0; y + 19 <= 70; y += 16) {
      for (int x = 0; x + 19 <= 131; x += 16) blocks.push_back(plain_noise(Picture(luma.crop({x, y, 19, 19}))));
    }
    std::ranges::sort(blocks);
    std::erase_if(blocks, [limit = 1.4 * blocks.front()](double block) { return block > limit; });
    const Plane small = luma.crop({3, 3, 9, 6});
    for_each_simd_level([&] {
      EXPECT_NEAR(NoiseMeter().measure(luma), std::reduce(blocks.begin(), blocks.end()) / blocks.size(), 1e-6);
      EXPECT_NEAR(NoiseMeter().measure(small), plain_noise(Picture(small)), 1e-6);
    });
  }
}

TEST(Readings, TheStrongestEdgesMatchPlainCode) {
  for (const int depth : {8, 10, 16}) {
    const Plane luma = noise_plane({131, 70, depth});
    const auto at = [&](int x, int y) { return luma.at(x, y) * 4 / luma.format().scale(); };
    const auto strength = [&](int x, int y) {
      int across = 0;
      int down = 0;
      for (const int side : {-1, 0, 1}) {
        across += at(x + 2, y + side) - at(x - 2, y + side);
        down += at(x + side, y + 2) - at(x + side, y - 2);
      }
      return std::max(std::abs(across), std::abs(down));
    };
    std::vector<EdgePoint> expected(8 * 4);
    for (int y = 3; y < 67; ++y) {
      for (int x = 3; x < 128; ++x) {
        EdgePoint& best = expected[(y - 3) / 16 * 8 + (x - 3) / 16];
        if (strength(x, y) >= best.strength) best = {x, y, strength(x, y)};
      }
    }
    for_each_simd_level([&] { EXPECT_TRUE(std::ranges::equal(EdgeFinder().find(misaligned(luma)), expected)); });
  }
}

TEST(Readings, AProfileMatchesPlainCodeAtEveryAngle) {
  for (int degrees = 0; degrees < 360; degrees += 20) {
    const double across = std::cos(degrees * std::numbers::pi / 180);
    const double down = std::sin(degrees * std::numbers::pi / 180);
    const auto level = [](double distance) { return 60 + 120 * gaussian_step(distance, 2); };
    Picture edge(100, 100);
    for (int y = 0; y < 100; ++y) {
      for (int x = 0; x < 100; ++x) edge(x, y) = level((x - 50) * across + (y - 50) * down);
    }
    const double spacing = std::max(std::abs(across), std::abs(down));
    const double sign = (std::abs(across) > std::abs(down) ? across : down) > 0 ? 1 : -1;
    for_each_simd_level([&] {
      const EdgeProfile profile = profile_at(edge.quantised(12), 50, 50).value();
      EXPECT_NEAR(profile.spacing, spacing, 0.01) << degrees;
      for (int at = -EdgeProfile::kReach; at <= EdgeProfile::kReach; ++at) {
        EXPECT_NEAR(profile.levels[at + EdgeProfile::kReach], sign * level(sign * at * spacing), 0.2) << degrees;
      }
    });
  }
}

int level_at(const Plane& plane, int x, int y) {
  return plane.at(std::clamp(x, 0, plane.width() - 1), std::clamp(y, 0, plane.height() - 1)) / plane.format().scale();
}

std::pair<int, int> range_around(const Plane& plane, int x, int y, int reach) {
  std::pair range(255, 0);
  for (int row = y - reach; row <= y + reach; ++row) {
    for (int column = x - reach; column <= x + reach; ++column) {
      const int level = level_at(plane, column, row);
      range = {std::min(range.first, level), std::max(range.second, level)};
    }
  }
  return range;
}

Plane plain_mask(const Plane& like, const std::function<bool(int, int)>& marked) {
  Plane mask({like.width(), like.height()});
  for (int y = 0; y < like.height(); ++y) {
    for (int x = 0; x < like.width(); ++x) mask.set(x, y, marked(x, y) ? 1 : 0);
  }
  return mask;
}

TEST(Overlays, MatchPlainCodeAtAwkwardSizes) {
  for (const auto [width, height] : kAwkwardSizes) {
    for (const int depth : {8, 10, 16}) {
      const Plane before = misaligned(scene_picture(width, height).quantised(depth));
      const Plane after = misaligned(scene_picture(width, height, 2).quantised(depth));
      const Plane peaks = plain_mask(before, [&](int x, int y) {
        int across = 0;
        int down = 0;
        for (const int side : {-1, 0, 0, 1}) {
          across += level_at(before, x + 1, y + side) - level_at(before, x - 1, y + side);
          down += level_at(before, x + side, y + 1) - level_at(before, x + side, y - 1);
        }
        const auto [less, more] = std::minmax({std::abs(across), std::abs(down)});
        const auto [low, high] = range_around(before, x, y, 4);
        return more + less / 2 > std::max(2 * (high - low), 64);
      });
      const Plane overshoots = plain_mask(before, [&](int x, int y) {
        const auto [low, high] = range_around(before, x, y, 3);
        const auto [new_low, new_high] = range_around(after, x, y, 3);
        const int leeway = (high - low) / 8 + 2;
        const int level = level_at(after, x, y);
        return (level > high + leeway || level < low - leeway) && new_high - new_low > high - low + leeway;
      });
      for_each_simd_level([&] {
        EXPECT_TRUE(planes_agree(peaking_mask(before, 0), peaks));
        EXPECT_TRUE(planes_agree(overshoot_mask(before, after), overshoots));
      });
    }
  }
}

int count_marks(const Plane& mask) {
  int count = 0;
  for (int y = 0; y < mask.height(); ++y)
    count += std::reduce(mask.row<std::uint8_t>(y), mask.row<std::uint8_t>(y) + mask.width(), 0);
  return count;
}

TEST(Overlays, MarkFocusButNotNoiseAndHalosButNotSteeperEdges) {
  constexpr int kRims = 4 * 240;
  EXPECT_GT(count_marks(peaking_mask(blurred_discs(0.8, 6).quantised(8), 6)), kRims);
  EXPECT_LT(count_marks(peaking_mask(blurred_discs(3, 6).quantised(8), 6)), kRims / 20);

  const Plane soft = blurred_discs(1).quantised(8);
  const Picture haloed = discs([](double inside) { return 70 + 110 * sharpened_step(inside, 2); });
  EXPECT_GT(count_marks(overshoot_mask(soft, haloed.quantised(8))), kRims);
  EXPECT_GT(count_marks(overshoot_mask(soft, blurred_discs(1, 4).quantised(8))), kRims);
  EXPECT_EQ(count_marks(overshoot_mask(soft, blurred_discs(0.4).quantised(8))), 0);
}

}  // namespace
}  // namespace whet::test
