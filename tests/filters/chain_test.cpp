#include "filters/chain.h"

#include <gtest/gtest.h>
#include <rapidcheck/gtest.h>

#include "core/limits.h"
#include "filters/preset_library.h"
#include "filters/registry.h"
#include "support/errors.h"
#include "support/temporary_folder.h"

namespace whet::test {
namespace {

using ::testing::ElementsAre;

Value any_value(const Parameter& parameter) {
  if (parameter.kind == ParameterKind::kChoice) return std::string(*rc::gen::elementOf(parameter.choices));
  if (parameter.kind == ParameterKind::kFile) {
    return *rc::gen::container<std::string>(rc::gen::elementOf(std::string("ab.,:='\\\" \t\n#/")));
  }
  const double value = std::lerp(parameter.minimum, parameter.maximum, *rc::gen::inRange(0, 9974) / 9973.0);
  if (parameter.kind == ParameterKind::kReal) return value;
  return static_cast<double>(static_cast<int>(value) | (parameter.kind == ParameterKind::kOddInteger ? 1 : 0));
}

Chain any_chain() {
  Chain chain;
  for (int count = *rc::gen::inRange(0, 6); count > 0; --count) {
    Stage stage(all_filters()[*rc::gen::inRange<std::size_t>(0, all_filters().size())]);
    for (const Parameter& parameter : stage.filter->parameters) {
      if (*rc::gen::arbitrary<bool>()) stage.settings.set(parameter.name, any_value(parameter));
    }
    try {
      check_chain({stage});
      chain.push_back(stage);
    } catch (const UsageError&) {
      chain.emplace_back(*stage.filter);
    }
  }
  return chain;
}

RC_GTEST_PROP(Chain, PrintsAndParsesBackToItself, ()) {
  const Chain chain = any_chain();
  RC_ASSERT(static_cast<bool>(parse_chain(format_chain(chain)) == chain));
}

RC_GTEST_PROP(Preset, RoundTrips, ()) {
  Preset preset{.name = "näme \"1\"", .description = "two\n# lines", .chain = any_chain()};
  for (Stage& stage : preset.chain) stage.bypassed = *rc::gen::arbitrary<bool>();
  RC_ASSERT(static_cast<bool>(parse_preset(format_preset(preset), "p") == preset));
}

TEST(Chain, ReadsFiltersParametersAndQuotes) {
  const Chain chain = parse_chain(" um = radius=3 : gain=2.5, reshuffle=file='a,b: c'\\''s.csv' ");
  ASSERT_EQ(chain.size(), 2);
  EXPECT_EQ(chain[0].settings.integer("radius"), 3);
  EXPECT_EQ(chain[0].settings.real("gain"), 2.5);
  EXPECT_EQ(chain[0].settings.real("overshoot"), 255);
  EXPECT_EQ(chain[1].settings.text("file"), "a,b: c's.csv");
  EXPECT_TRUE(parse_chain("none").empty());
}

TEST(Chain, PrintsOnlyWhatTakesEffect) {
  Chain chain = parse_chain("um=radius=2:gain=3,sdg,sobel");
  chain[1].bypassed = true;
  EXPECT_EQ(format_chain(chain), "um=gain=3,sobel");
}

TEST(Chain, AnErrorNamesTheWordAndWhatIsAllowed) {
  const auto expect = [](const std::string& text, const auto&... words) {
    EXPECT_THAT([&] { parse_chain(text); }, fails_with<UsageError>(words...)) << text;
  };
  expect("unsharp", "'unsharp'", "um, sdg");
  expect("um=raduis=3", "'raduis'", "radius");
  expect("um=radius=2.5", "radius", "whole number from 1 to 64", "'2.5'");
  expect("um=gain=1,5", "'5'", "decimals with a point");
  expect("um=gain", "gain needs a value");
  expect("reshuffle=file=a\nb:file", "file needs a value", "a\\x0ab");
  expect("um,", "no filter ''");
  expect("", "none");
  expect("reshuffle=file='a", "never closed");
  expect("mfb=low=0.9:high=0.5", "low", "high");
  std::string longest = "um";
  for (std::size_t i = 1; i < kMaxStages; ++i) longest += ",um";
  EXPECT_EQ(parse_chain(longest).size(), kMaxStages);
  expect(longest + ",um", "64");
}

TEST(Strength, MultipliesEveryGainUpToItsLimit) {
  const Chain chain = parse_chain("um=gain=0.2:radius=4,crop=x=2,mfb,sdg=gain=8");
  EXPECT_EQ(format_chain(with_strength(chain, 1.5)), "um=gain=0.3:radius=4,crop=x=2,mfb=gain=1.5,sdg=gain=10");
  EXPECT_TRUE(with_strength(chain, 1) == chain);
}

TEST(Registry, EveryDefaultIsAllowedAndExplained) {
  for (const FilterSpec& filter : all_filters()) {
    for (const Parameter& parameter : filter.parameters) {
      EXPECT_EQ(parse_value(parameter, format_value(parameter.initial)), parameter.initial) << parameter.name;
      EXPECT_FALSE(parameter.label.empty() || parameter.help.empty()) << parameter.name;
    }
  }
}

// Users have files like this one. It must open, unchanged, in every release.
TEST(Preset, Version1Opens) {
  const Preset preset = parse_preset(R"({"version": 1, "name": "Mine", "description": "d", "filters": [
    {"filter": "um", "bypassed": false, "parameters": {"radius": 3, "gain": 1.5, "threshold": 2, "overshoot": 9}},
    {"filter": "gck", "bypassed": true, "parameters": {"size": "8"}}]})",
                                     "p");
  EXPECT_EQ(preset.name, "Mine");
  Chain expected = parse_chain("um=radius=3:gain=1.5:threshold=2:overshoot=9,gck=size=8");
  expected[1].bypassed = true;
  EXPECT_TRUE(preset.chain == expected);
}

TEST(Preset, MayHaveComments) {
  EXPECT_EQ(parse_preset("# mine\n{\"version\": 1, // why\n\"filters\": [{\"filter\": \"um\"}]}", "p").chain.size(), 1);
}

TEST(Preset, ANumberMayBeSpelledOtherwise) {
  for (const std::string_view one : {"1.0", R"("1")"}) {
    const auto json =
        fmt::format(R"({{"version": {0}, "filters": [{{"filter": "um", "parameters": {{"radius": {0}}}}}]}})", one);
    EXPECT_EQ(format_chain(parse_preset(json, "p").chain), "um=radius=1");
  }
}

TEST(Preset, ATrailingCommaOrANullChangesNothing) {
  const Preset preset = parse_preset(R"({"version": 1, "name": "a,] \",}", "description": null, "filters": [
    {"filter": "um", "bypassed": null, "parameters": {"gain": 2,}, /* why */ },
    {"filter": "sdg", "parameters": null}, // the last
  ],})",
                                     "p");
  EXPECT_EQ(preset.name, "a,] \",}");
  EXPECT_EQ(preset.description, "");
  EXPECT_EQ(format_chain(preset.chain), "um=gain=2,sdg");
}

TEST(Preset, AFaultNamesTheFileAndTheCause) {
  const auto expect = [](const std::string& text, const char* cause) {
    EXPECT_THAT([&] { parse_preset(text, "p.json"); }, fails_with("p.json: ", cause)) << text.substr(0, 80);
  };
  expect("{\n\"version\": 1,\n oops}", "line 3");
  expect("", "it is empty");
  expect(" \n# to do\n", "it is empty");
  expect("{\"version\": 1\n \"filters\": []}", "line 2: a comma is missing");
  expect("{\"version\": 1,\n \"filters\": [\n", "it ends too soon");
  expect("{'version': 1}", "line 1: names and text need straight double quotes");
  expect("{\u201cversion\u201d: 1}", "line 1: names and text need straight double quotes");
  expect(R"({"name": "C:\kernels"})", "backslash");
  expect(R"({"version": 1,, "filters": []})", "line 1");
  expect(R"({"version": 1, "filters": [,]})", "line 1");
  expect(R"({"version": 1e999})", "too large");
  expect(R"({"version": 1, "filters": null})", "no list");
  expect(R"({"version": 1, "filters": [{"filter": "um", "parameters": {"gain": null}}]})", "gain must be");
  expect("```json\n{}\n```", "backquotes");
  expect(R"({"version": 2, "filters": []})", "newer");
  expect(R"({"filters": []})", "version");
  expect(R"({"version": 1, "filters": [{"filter": "um", "paramters": {}}]})", "paramters");
  expect(R"({"version": 1, "filters": [{"filter": "um", "parameters": {"gain": "1,5"}}]})", "gain");
  expect(R"({"version": 1, "filters": [{"filter": "um", "parameters": {"gain": 1, "gain": 2}}]})", "twice");
  expect(R"({"version": 1, "filters": 3})", "array");
  expect(std::string(900'000, '['), "nested");
}

TEST(PresetLibrary, SavesFindsAndRemoves) {
  const TemporaryFolder folder;
  const PresetLibrary library(folder / "presets");
  const Preset mine{.name = "Mine: 100%", .chain = parse_chain("sdg=gain=0.3")};
  library.save(mine);
  EXPECT_THAT(library.names(), ElementsAre(mine.name));
  EXPECT_TRUE(library.find(mine.name) == mine);
  EXPECT_EQ(library.find("Soft footage").name, "soft-footage");
  EXPECT_EQ(format_chain(library.find("auto").chain), "restore");
  library.remove(mine.name);
  EXPECT_THAT([&] { library.find(mine.name); }, fails_with<UsageError>("Mine", "auto"));
  EXPECT_THAT([&] { library.save({.name = "../escape"}); }, fails_with("slash"));
  EXPECT_THAT([&] { library.save({.name = "auto"}); }, fails_with("built-in"));
}

TEST(PresetLibrary, NeverOverwritesADamagedOrNewerFile) {
  const TemporaryFolder folder;
  for (const char* content : {"{broken", R"({"version": 99})"}) {
    folder.write("mine.json", content);
    EXPECT_THAT([&] { PresetLibrary(folder.path()).save({.name = "mine"}); }, fails_with("left as it is"));
    EXPECT_EQ(folder.read("mine.json"), content);
  }
}

TEST(PresetLibrary, AKernelIsFoundBesideItsPreset) {
  const TemporaryFolder folder;
  const auto path = folder.write("p.json", format_preset({.chain = parse_chain("reshuffle=file=k.csv")}));
  EXPECT_EQ(load_preset_file(path).chain[0].settings.text("file"), folder / "k.csv");
}

}  // namespace
}  // namespace whet::test
