#include "filters/preset_library.h"

#include <algorithm>
#include <cstdlib>
#include <utility>

#include "core/error.h"
#include "core/pending_file.h"
#include "core/resources.h"
#include "core/text.h"
#include "core/text_file.h"

namespace whet {
namespace {

namespace fs = std::filesystem;

fs::path environment_path(const char* name) {
  const char* value = std::getenv(name);  // NOLINT(concurrency-mt-unsafe): nothing sets these
  return value != nullptr ? value : "";
}

bool is_present(const fs::path& path) {
  std::error_code ignored;
  return fs::exists(path, ignored) && !fs::is_directory(path, ignored);
}

void anchor_files(Chain& chain, const fs::path& folder) {
  for (Stage& stage : chain) {
    for (const Parameter& parameter : stage.filter->parameters) {
      if (parameter.kind != ParameterKind::kFile || stage.settings.text(parameter.name).empty()) continue;
      stage.settings.set(parameter.name, (folder / stage.settings.text(parameter.name)).string());
    }
  }
}

}  // namespace

fs::path config_folder() {
  const fs::path chosen = environment_path("XDG_CONFIG_HOME");
  return (chosen.is_absolute() ? chosen : environment_path("HOME") / ".config") / "whet";
}

std::vector<Preset> builtin_presets() {
  std::vector<Preset> presets;
  for (const Resource& file : resources()) {
    if (file.name.starts_with("resources/presets/")) presets.push_back(parse_preset(file.content, file.name));
  }
  const auto usual = std::ranges::find(presets, "auto", &Preset::name);
  std::rotate(presets.begin(), usual, usual + 1);
  return presets;
}

Preset load_preset_file(const fs::path& path) {
  Preset preset = parse_preset(read_text_file(path), path.string());
  if (preset.name.empty()) preset.name = path.stem().string();
  anchor_files(preset.chain, fs::absolute(path).parent_path());
  return preset;
}

PresetLibrary::PresetLibrary(fs::path folder) : folder_(std::move(folder)) {}

fs::path PresetLibrary::path_of(std::string_view name) const {
  const auto forbidden = [](char c) { return c == '/' || static_cast<unsigned char>(c) < 0x20; };
  if (name.empty() || name.starts_with('.') || std::ranges::any_of(name, forbidden)) {
    throw Error("'{}' cannot name a preset; use a name without a slash or a leading dot", printable(name));
  }
  return folder_ / fmt::format("{}.json", name);
}

std::vector<std::string> PresetLibrary::names() const {
  std::vector<std::string> names;
  std::error_code no_folder_yet;
  for (const fs::directory_entry& entry : fs::directory_iterator(folder_, no_folder_yet)) {
    if (entry.path().extension() == ".json") names.push_back(entry.path().stem().string());
  }
  std::ranges::sort(names);
  return names;
}

Preset PresetLibrary::load(std::string_view name) const {
  Preset preset = load_preset_file(path_of(name));
  preset.name = name;
  return preset;
}

void PresetLibrary::save(Preset preset) const {
  const fs::path path = path_of(preset.name);
  if (std::ranges::count(builtin_presets(), preset.name, &Preset::name) > 0) {
    throw Error("'{}' is a built-in preset; choose another name", preset.name);
  }
  check_chain(preset.chain);
  if (is_present(path)) {
    try {
      load_preset_file(path);
    } catch (const Error& error) {
      throw Error("{}. It was left as it is; choose another name", error.what());
    }
  }
  std::error_code failure;
  fs::create_directories(folder_, failure);
  if (failure) throw_write_error(folder_.string(), failure.value());
  anchor_files(preset.chain, fs::current_path());
  write_file_atomically(path, format_preset(preset), Existing::kReplace);
}

void PresetLibrary::remove(std::string_view name) const {
  std::error_code failure;
  fs::remove(path_of(name), failure);
  if (failure) throw Error("cannot delete {}: {}", path_of(name).string(), failure.message());
}

Preset PresetLibrary::find(std::string_view name_or_file) const {
  if (is_present(name_or_file)) return load_preset_file(name_or_file);
  // The user's come first, so that a later built-in preset cannot hide one of theirs.
  const std::vector<std::string> own = names();
  if (std::ranges::count(own, name_or_file) > 0) return load(name_or_file);
  const std::vector<Preset> builtin = builtin_presets();
  // The window shows their names as words, with a capital.
  std::string plain = lower_case(name_or_file);
  std::ranges::replace(plain, ' ', '-');
  std::vector<std::string_view> known;
  for (const Preset& preset : builtin) {
    if (preset.name == plain) return preset;
    known.push_back(preset.name);
  }
  const bool meant_a_file = name_or_file.ends_with(".json") || name_or_file.find('/') != std::string_view::npos;
  if (meant_a_file) return load_preset_file(name_or_file);
  known.insert(known.end(), own.begin(), own.end());
  known.emplace_back("a preset file");
  throw UsageError("there is no preset '{}'; use {}", printable(name_or_file), alternatives(known));
}

}  // namespace whet
