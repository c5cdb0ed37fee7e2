#include "ui/model/last_chain.h"

#include <algorithm>
#include <array>

#include "filters/preset_library.h"
#include "ui/model/json_values.h"

namespace whet::ui {
namespace {

struct FormerPreset {
  std::string_view name;
  std::string_view chain;
};

// From the releases that stored no `built_in`, so the list never grows.
constexpr std::array<FormerPreset, 13> kFormerPresets{{
    {"auto", "restore"},
    {"auto", "restore=definition=1"},
    {"haze", "pyramid=gain=0.5:spread=30"},
    {"noisy-low-light", "restore,um=radius=5:gain=0.6:threshold=1:overshoot=4"},
    {"noisy-low-light", "restore=noise=12:definition=1,um=radius=4:gain=0.5:threshold=3:overshoot=2"},
    {"shaders",
     "mfb=gain=0.35:low=0.15:high=0.6:order=2,sdg=gain=0.15:radius=2:threshold=2:overshoot=3,"
     "sobel=gain=0.12:threshold=1.5:overshoot=2,um=gain=0.12:radius=12:threshold=1:overshoot=4"},
    {"shaders",
     "mfb=gain=0.15:low=0.15:high=0.6:order=2,sdg=gain=0.2:radius=2:threshold=2:overshoot=1,"
     "sobel=gain=0.12:threshold=1.5:overshoot=0,um=gain=0.2:radius=12:threshold=1:overshoot=3"},
    {"soft-footage", "restore,um=radius=4:gain=0.7:threshold=1:overshoot=6"},
    {"soft-footage", "restore=gain=1.1:definition=1,um=radius=5:gain=0.7:threshold=1:overshoot=2"},
    {"text-and-screens", "restore,um=radius=2:gain=0.7:threshold=2:overshoot=0"},
    {"text-and-screens",
     "restore=definition=3,um=radius=10:gain=0.8:threshold=4:overshoot=0,um=radius=2:gain=1.2:threshold=2:overshoot=0"},
    {"webcam", "restore,um=radius=3:gain=0.5:threshold=2:overshoot=6"},
    {"webcam", "restore=definition=1.2,um=radius=32:gain=0.24:threshold=1"},
}};

// The built-in preset that had the stored chain when it was stored; else empty.
std::string built_in_name(const Preferences& preferences, const Chain& stored) {
  if (std::ranges::any_of(stored, &Stage::bypassed)) return {};
  // The note is void if the chain was changed since, by hand or by an earlier release.
  const QJsonValue note = preferences.get("built_in");
  if (note["chain"].toString() == qt(format_chain(stored))) return note["name"].toString().toStdString();
  const auto former =
      std::ranges::find(kFormerPresets, stored, [](const FormerPreset& preset) { return parse_chain(preset.chain); });
  return former == kFormerPresets.end() ? "" : std::string(former->name);
}

std::optional<LastChain> built_in(const std::string& name) {
  for (Preset& preset : builtin_presets()) {
    if (preset.name == name) return LastChain{.chain = std::move(preset.chain), .origin = {.name = name}};
  }
  return std::nullopt;
}

}  // namespace

LastChain recall_chain(Preferences& preferences) {
  const QJsonValue stored = preferences.get("chain");
  try {
    if (!stored.isUndefined() && !stored.isNull()) {
      Chain chain = chain_from_json(stored);
      const std::string own = preferences.get("preset").toString().toStdString();
      if (!own.empty()) return {.chain = std::move(chain), .origin = {.name = own, .own = true}};
      const QJsonValue note = preferences.get("built_in");
      const QString basis = note["chain"].toString() == qt(format_chain(chain)) ? note["edited_from"].toString() : "";
      return built_in(built_in_name(preferences, chain))
          .value_or(LastChain{.chain = chain, .origin = {.name = basis.toStdString()}});
    }
  } catch (const Error& error) {
    preferences.report_damage(error.what());
  }
  return *built_in("auto");
}

void remember_chain(Preferences& preferences, const LastChain& last) {
  // What is stored stays for as long as it means the same, so the release that wrote it can still read it.
  if (preferences.get("chain").isObject() && recall_chain(preferences) == last) return;
  const bool unedited = built_in(last.origin.name) == last;
  preferences.set("chain", chain_to_json(last.chain));
  preferences.set("preset", last.origin.own ? qt(last.origin.name) : "");
  preferences.set("built_in", QJsonObject{{"name", unedited ? qt(last.origin.name) : ""},
                                          {"edited_from", unedited || last.origin.own ? "" : qt(last.origin.name)},
                                          {"chain", qt(format_chain(last.chain))}});
}

}  // namespace whet::ui
