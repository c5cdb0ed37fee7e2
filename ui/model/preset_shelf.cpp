#include "ui/model/preset_shelf.h"

#include <algorithm>

#include "core/error.h"

namespace whet::ui {
namespace {

std::vector<PresetShelf::Entry> read_shelf(const PresetLibrary& library) {
  std::vector<PresetShelf::Entry> entries;
  for (Preset& preset : builtin_presets()) entries.push_back({.preset = std::move(preset)});
  for (const std::string& name : library.names()) {
    try {
      entries.push_back({.preset = library.load(name), .own = true});
    } catch (const Error& error) {
      entries.push_back({.preset = {.name = name}, .own = true, .problem = error.what()});
    }
  }
  return entries;
}

}  // namespace

QString PresetShelf::Entry::title() const {
  if (own) return qt(preset.name);
  // Scripts know this one by how it works, and not by its job.
  return preset.name == "shaders" ? "Texture and detail" : as_title(preset.name);
}

PresetShelf::PresetShelf(Events& events, ChainDocument& document, std::filesystem::path folder)
    : events_(events), document_(document), library_(std::move(folder)), entries_(read_shelf(library_)) {}

std::optional<std::size_t> PresetShelf::match(const Chain& chain, const Origin& origin) const {
  std::optional<std::size_t> found;
  for (std::size_t index = 0; index < entries_.size(); ++index) {
    const Entry& entry = entries_[index];
    if (entry.problem.empty() && entry.preset.chain == chain && (!found || entry.as_origin() == origin)) {
      found = index;
    }
  }
  return found;
}

std::optional<std::string> PresetShelf::own_match() const {
  const std::optional<std::size_t> index = match(document_.chain());
  return index && entries_[*index].own ? std::optional(entries_[*index].preset.name) : std::nullopt;
}

std::optional<std::string> PresetShelf::own_origin() const {
  const Origin& origin = document_.origin();
  return origin.own && has_own(origin.name) ? std::optional(origin.name) : own_match();
}

bool PresetShelf::has_own(std::string_view name) const {
  return std::ranges::any_of(entries_, [&](const Entry& entry) { return entry.own && entry.preset.name == name; });
}

void PresetShelf::apply(std::size_t entry) {
  const auto& [preset, own, problem] = entries_.at(entry);
  if (!problem.empty()) {
    events_.report_error(problem);
    return;
  }
  document_.replace(preset.chain, entries_[entry].as_origin());
  events_.changed();
}

void PresetShelf::apply_file(const std::string& path) {
  events_.worker.run(
      [this, path]() -> Task { return [this, chain = load_preset_file(path).chain] { document_.replace(chain); }; });
}

void PresetShelf::save(const std::string& name) {
  Preset preset{.name = name, .chain = document_.chain()};
  for (const Entry& entry : entries_) {
    if (entry.own && entry.preset.name == name) preset.description = entry.preset.description;
  }
  change_folder(name, [preset = std::move(preset)](const PresetLibrary& library) { library.save(preset); });
}

void PresetShelf::remove(const std::string& name) {
  change_folder(name, [name](const PresetLibrary& library) { library.remove(name); });
}

void PresetShelf::change_folder(const std::string& name, std::function<void(const PresetLibrary&)> change) {
  events_.worker.run([this, name, library = library_, change = std::move(change)]() -> Task {
    change(library);
    return [this, name, entries = read_shelf(library)] {
      entries_ = entries;
      const std::optional<std::size_t> saved = match(document_.chain(), {.name = name, .own = true});
      if (saved && entries_[*saved].own) document_.set_origin(entries_[*saved].as_origin());
      listed();
      events_.changed();
    };
  });
}

}  // namespace whet::ui
