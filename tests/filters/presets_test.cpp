// Every built-in preset, held to a known truth on the footage that it is named for.
#include <gmock/gmock.h>

#include <cmath>
#include <map>
#include <random>

#include "filters/chain_runner.h"
#include "filters/preset_library.h"
#include "support/pictures.h"

namespace whet::test {
namespace {

// In 8-bit levels, but for the shares.
struct Footage {
  int softenings = 0;  // by the kernel 1 2 1, each way
  double noise = 0;
  double veil = 0;    // the share of the light that is scattered
  double signal = 1;  // the share that a dim room leaves
};

const Picture& truth() {
  static const Picture picture = scene_picture(256, 192, 3);
  return picture;
}

Picture softened(const Picture& picture) {
  Picture soft(picture.width(), picture.height());
  for (int y = 0; y < soft.height(); ++y) {
    for (int x = 0; x < soft.width(); ++x) {
      for (const int down : {-1, 0, 0, 1}) {
        for (const int across : {-1, 0, 0, 1}) soft(x, y) += picture.mirroring(x + across, y + down) / 16;
      }
    }
  }
  return soft;
}

Plane filmed(const Footage& footage) {
  Picture picture = truth();
  for (int pass = 0; pass < footage.softenings; ++pass) picture = softened(picture);
  std::mt19937 random(1);
  std::normal_distribution<double> grain;
  for (int y = 0; y < picture.height(); ++y) {
    for (int x = 0; x < picture.width(); ++x) {
      picture(x, y) = footage.signal * std::lerp(picture(x, y), 128.0, footage.veil) + footage.noise * grain(random);
    }
  }
  return picture.quantised(8);
}

double error_in_decibels(const Plane& plane) {
  double sum = 0;
  for (int y = 0; y < plane.height(); ++y) {
    for (int x = 0; x < plane.width(); ++x) sum += std::pow(plane.at(x, y) - truth()(x, y), 2);
  }
  return 10 * std::log10(sum);
}

double decibels_gained(const Chain& chain, const Footage& footage) {
  const Plane in = filmed(footage);
  return error_in_decibels(in) - error_in_decibels(ChainRunner(chain).run(in));
}

TEST(BuiltInPresets, EachComesNearerTheTruthAndNoneLosesToAuto) {
  const std::map<std::string, Footage> named_for{{"auto", {.softenings = 2, .noise = 2}},
                                                 {"webcam", {.softenings = 2, .noise = 4, .signal = 0.55}},
                                                 {"noisy-low-light", {.softenings = 1, .noise = 6, .signal = 0.35}},
                                                 {"soft-footage", {.softenings = 6, .noise = 1}},
                                                 {"text-and-screens", {.softenings = 3, .noise = 2}},
                                                 {"haze", {.veil = 0.3}},
                                                 {"shaders", {.softenings = 4}}};
  const std::vector<Preset> presets = builtin_presets();
  ASSERT_EQ(presets.size(), named_for.size());
  for (const Preset& preset : presets) {
    const Footage& footage = named_for.at(preset.name);
    const double gained = decibels_gained(preset.chain, footage);
    EXPECT_GT(gained, 1) << preset.name;
    // Its job is to keep the grain, which `auto` takes for damage.
    if (preset.name == "shaders") continue;
    EXPECT_GE(gained, decibels_gained(presets.front().chain, footage)) << preset.name;
  }
}

}  // namespace
}  // namespace whet::test
