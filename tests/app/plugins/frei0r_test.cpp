// The plug-in as a host sees it: loaded from its file, and called through frei0r's functions.
#include <gmock/gmock.h>

#include <cmath>
#include <future>
#include <memory>

#include "core/shared_library.h"
#include "filters/chain_runner.h"
#include "filters/preset_library.h"
#include "support/frames.h"
#include "support/pictures.h"
#include "support/temporary_folder.h"

extern "C" {
#include <frei0r.h>
}

namespace whet::test {
namespace {

using ::testing::AllOf;
using ::testing::HasSubstr;
using ::testing::StartsWith;
using Pixels = std::vector<std::uint32_t>;

enum Index : std::uint8_t { kStrength, kPreset, kChain };

struct Plugin : SharedLibrary {
  Plugin() : SharedLibrary(WHET_PLUGIN, "test the plug-in") {}

  WHET_LOADED(f0r_get_plugin_info);
  WHET_LOADED(f0r_get_param_info);
  WHET_LOADED(f0r_construct);
  WHET_LOADED(f0r_destruct);
  WHET_LOADED(f0r_set_param_value);
  WHET_LOADED(f0r_get_param_value);
  WHET_LOADED(f0r_update);
};

const Plugin& plugin() {
  static const Plugin loaded;
  return loaded;
}

class Instance {
 public:
  explicit Instance(const Frame& like)
      : handle_(plugin().f0r_construct(like.width(), like.height()), plugin().f0r_destruct) {}

  void set_strength(double value) { plugin().f0r_set_param_value(handle_.get(), &value, kStrength); }
  void set(Index index, const char* text) {
    plugin().f0r_set_param_value(handle_.get(), static_cast<void*>(&text), index);
  }
  template <typename Value>
  Value get(Index index) {
    Value value{};
    plugin().f0r_get_param_value(handle_.get(), static_cast<void*>(&value), index);
    return value;
  }
  void update_in_place(Pixels& pixels) { plugin().f0r_update(handle_.get(), 0, pixels.data(), pixels.data()); }
  Pixels update(const Pixels& in) {
    Pixels out(in.size());
    plugin().f0r_update(handle_.get(), 0, in.data(), out.data());
    return out;
  }

 private:
  std::unique_ptr<void, void (*)(void*)> handle_;
};

Frame scene(int width = 131, int height = 70, unsigned seed = 1) {
  const Picture picture = scene_picture(width, height, seed);
  return painted_frame(Channels::kRgb, {.width = width, .height = height}, [&](int plane, int x, int y) {
    return std::clamp(picture(x, y), 0.0, 255.0) * (1 - 0.2 * plane);
  });
}

Pixels packed(const Frame& frame) {
  Pixels pixels(static_cast<std::size_t>(frame.width()) * frame.height());
  auto* byte = reinterpret_cast<std::uint8_t*>(pixels.data());
  for (int y = 0; y < frame.height(); ++y) {
    for (int x = 0; x < frame.width(); ++x) {
      for (const Plane& plane : frame.planes) *byte++ = plane.at(x, y);
      *byte++ = frame.alpha.empty() ? 255 : frame.alpha.at(x, y);
    }
  }
  return pixels;
}

Pixels as_a_still(const Chain& chain, const Frame& frame) { return packed(ChainRunner(chain).run(frame)); }
Pixels as_a_still(std::string_view chain, const Frame& frame) { return as_a_still(parse_chain(chain), frame); }

TEST(Frei0r, ItsParametersKeepTheirNamesPlacesAndDefaults) {
  f0r_plugin_info_t info{};
  plugin().f0r_get_plugin_info(&info);
  std::vector<std::pair<std::string, int>> parameters;
  for (int index = 0; index < info.num_params; ++index) {
    f0r_param_info_t parameter{};
    plugin().f0r_get_param_info(&parameter, index);
    parameters.emplace_back(parameter.name, parameter.type);
  }
  const decltype(parameters) promised{
      {"strength", F0R_PARAM_DOUBLE}, {"preset", F0R_PARAM_STRING}, {"chain", F0R_PARAM_STRING}};
  EXPECT_EQ(parameters, promised);

  Instance instance(scene());
  EXPECT_EQ(instance.get<double>(kStrength), 0.5);
  EXPECT_STREQ(instance.get<char*>(kPreset), "auto");
  EXPECT_STREQ(instance.get<char*>(kChain), "");
}

TEST(Frei0r, GivesWhetsPictureAtAnySize) {
  for (const auto [width, height] : kAwkwardSizes) {
    const Frame frame = scene(width, height);
    EXPECT_EQ(Instance(frame).update(packed(frame)), as_a_still(builtin_presets().front().chain, frame)) << width;
  }
}

TEST(Frei0r, KeepsAlphaAndWorksInPlace) {
  Frame frame = scene();
  frame.alpha = noise_plane(frame.planes[0].format());
  Instance instance(frame);
  instance.set(kChain, "um");
  Pixels pixels = packed(frame);
  instance.update_in_place(pixels);
  EXPECT_EQ(pixels, as_a_still("um", frame));
}

TEST(Frei0r, AChainWinsOverAPresetUntilItIsBlank) {
  const Frame frame = scene();
  const TemporaryFolder folder;
  Instance instance(frame);
  instance.set(kPreset, folder.write("mine.json", format_preset({.chain = parse_chain("sdg")})).c_str());
  for (const char* blank : {"", " ", static_cast<const char*>(nullptr)}) {
    instance.set(kChain, "sobel");
    EXPECT_EQ(instance.update(packed(frame)), as_a_still("sobel", frame));
    instance.set(kChain, blank);
    EXPECT_EQ(instance.update(packed(frame)), as_a_still("sdg", frame));
  }
}

TEST(Frei0r, StrengthIsDoubledAndHeldToItsRange) {
  const Frame frame = scene();
  Instance instance(frame);
  instance.set(kChain, "um");
  for (const auto& [strength, chain] :
       {std::pair(0.25, "um=gain=0.5"), {7.0, "um=gain=2"}, {-1.0, "none"}, {std::nan(""), "um"}}) {
    instance.set_strength(strength);
    EXPECT_EQ(instance.update(packed(frame)), as_a_still(chain, frame)) << strength;
  }
}

TEST(Frei0r, UsesNoEarlierFrame) {
  for (const char* chain : {"restore", "gck=threshold=8:frames=4"}) {
    Instance instance(scene());
    instance.set(kChain, chain);
    for (const unsigned seed : {1, 1, 2, 1}) {
      const Frame frame = scene(131, 70, seed);
      EXPECT_EQ(instance.update(packed(frame)), as_a_still(chain, frame)) << chain;
    }
  }
}

TEST(Frei0r, OneInstanceTakesSeveralSlicesAtOnce) {
  Instance instance(scene());
  instance.set(kChain, "restore,mfb");
  std::array<std::future<Pixels>, 4> slices;
  for (unsigned seed = 0; seed < slices.size(); ++seed) {
    slices[seed] = std::async(std::launch::async, [&, seed] { return instance.update(packed(scene(131, 70, seed))); });
  }
  for (unsigned seed = 0; seed < slices.size(); ++seed) {
    EXPECT_EQ(slices[seed].get(), as_a_still("restore,mfb", scene(131, 70, seed)));
  }
}

// This program has an engine of its own, and so stands for a host that uses FFTW too.
TEST(Frei0r, SharesFftwWithItsHost) {
  constexpr int kRounds = 60;
  const auto frame_of = [](int round) { return scene(40 + round, 24 + round, 1); };
  std::future<std::vector<Pixels>> plugged = std::async(std::launch::async, [&] {
    std::vector<Pixels> results;
    for (int round = 0; round < kRounds; ++round) {
      Instance instance(frame_of(round));
      instance.set(kChain, "mfb");
      results.push_back(instance.update(packed(frame_of(round))));
    }
    return results;
  });
  std::vector<Pixels> own(kRounds);
  for (int round = kRounds; round-- > 0;) own[round] = as_a_still("mfb", frame_of(round));
  EXPECT_TRUE(plugged.get() == own);
}

void expect_one_complaint(const Frame& frame, Index index, const char* text, const char* cause) {
  std::array instances{Instance(frame), Instance(frame)};
  ::testing::internal::CaptureStderr();
  for (const double strength : {0.5, 0.6}) {
    for (Instance& instance : instances) {
      instance.set_strength(strength);
      instance.set(index, text);
      EXPECT_EQ(instance.update(packed(frame)), packed(frame)) << text;
    }
  }
  const std::string printed = ::testing::internal::GetCapturedStderr();
  EXPECT_THAT(printed, AllOf(StartsWith("whet: "), HasSubstr(cause)));
  EXPECT_EQ(std::ranges::count(printed, '\n'), 1) << printed;
}

TEST(Frei0r, WhatIsWrongLeavesThePictureAndPrintsOneLine) {
  expect_one_complaint(scene(), kChain, "nonsense=1", "nonsense");
  expect_one_complaint(scene(), kChain, "gain=2,mfb", "write 0= before");
  expect_one_complaint(scene(), kChain, "um,scale=factor=2", "must keep the size");
  expect_one_complaint(scene(), kChain, "crop=x=500", "crop");
  expect_one_complaint(scene(), kChain, "reshuffle=file=absent.csv", "absent.csv");
  expect_one_complaint(scene(), kPreset, "no\nsuch", "there is no preset");
  expect_one_complaint(scene(16385, 1), kChain, "um", "16385");
}

TEST(Frei0r, WorksAgainOnceTheChainIsMended) {
  const Frame frame = scene();
  Instance instance(frame);
  instance.set(kChain, "um,crop=width=8");
  EXPECT_EQ(instance.update(packed(frame)), packed(frame));
  instance.set(kChain, "um");
  EXPECT_EQ(instance.update(packed(frame)), as_a_still("um", frame));
}

TEST(Plugin, LightDependsOnNoEarlierFrame) {
  const auto dimmed = [](double share) {
    const Frame lit = scene();
    return painted_frame(Channels::kRgb, lit.planes[0].format(),
                         [&](int plane, int x, int y) { return share * lit.planes[plane].at(x, y); });
  };
  const Pixels dim = packed(dimmed(0.4));
  Instance fresh(scene()), used(scene());
  for (Instance* instance : {&fresh, &used}) instance->set(kChain, "light");
  used.update(packed(dimmed(0.42)));
  const Pixels result = fresh.update(dim);
  EXPECT_NE(result, dim);
  EXPECT_EQ(used.update(dim), result);
}

}  // namespace
}  // namespace whet::test
