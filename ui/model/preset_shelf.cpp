#include "ui/model/preset_shelf.h"

#include <algorithm>

#include "core/error.h"
#include "ui/model/chain_parts.h"

namespace whet::ui {
namespace {

std::vector<PresetShelf::Entry> read_shelf(const PresetLibrary& library) {
  std::vector<PresetShelf::Entry> entries;
  for (Preset& preset : builtin_presets()) entries.push_back({.preset = std::move(preset)});
  // Those that most people want come first.
  std::ranges::stable_partition(entries, [](const PresetShelf::Entry& entry) {
    return entry.preset.name == "auto" || entry.preset.name == "webcam";
  });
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

std::optional<std::size_t> PresetShelf::basis(const Chain& chain, const Origin& origin) const {
  const std::optional<std::size_t> exact = match(chain, origin);
  if (origin.own && has_own(origin.name)) return exact;
  std::optional<std::size_t> found = exact;
  bool is_adjusted = false;
  for (std::size_t index = 0; index < entries_.size() && !entries_[index].own; ++index) {
    const Chain shaped = with_reshaping_of(entries_[index].preset.chain, chain);
    if (unadjusted(shaped) != unadjusted(chain)) continue;
    if (entries_[index].as_origin() == origin) return index;
    if (found && !(is_adjusted && shaped == chain)) continue;
    found = index;
    is_adjusted = shaped != chain;
  }
  return found;
}

std::string PresetShelf::name_of(const Chain& chain, double strength, const Origin& origin) const {
  const std::optional<std::size_t> index = basis(chain, origin);
  if (!index) {
    const std::string spelling = format_chain(with_strength(chain, strength));
    return spelling == "none" ? "No filter" : spelling;
  }
  const Chain& preset = entries_[*index].preset.chain;
  std::string name = entries_[*index].title().toStdString();
  if (strength != 1) name += fmt::format(" at {:.0f}%", 100 * strength);
  for (const RestoringShare& share : restoring_shares()) {
    const double percent = share.percent_in(chain).value_or(100);
    if (percent != share.percent_in(preset).value_or(100)) name += fmt::format(", {} {:g}%", share.shown.name, percent);
  }
  const auto is_new = [](std::string_view filter, const Chain& in, const Chain& since) {
    return running_stage(in, filter) != nullptr && running_stage(since, filter) == nullptr;
  };
  if (is_new("light", chain, preset)) name += ", light fixed";
  if (is_new("light", preset, chain)) name += ", light as it was";
  return is_new("upscale", chain, preset) ? name + ", upscaled" : name;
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

Chain PresetShelf::reshaped_by_hand() const {
  Chain chain = document_.chain();
  const auto origin = std::ranges::find(entries_, document_.origin(), &Entry::as_origin);
  if (origin == entries_.end()) return chain;
  std::erase_if(chain, [&](const Stage& stage) {
    return is_reshaping(stage) && std::ranges::count(origin->preset.chain, stage) > 0;
  });
  return chain;
}

Chain PresetShelf::in_place_of_chain(const Chain& preset) const {
  return std::ranges::any_of(preset, is_reshaping) ? preset : with_reshaping_of(preset, reshaped_by_hand());
}

void PresetShelf::take(const Chain& preset, const Origin& origin) {
  const Chain by_hand = shaped_like({}, reshaped_by_hand());
  const Chain chain = in_place_of_chain(preset);
  document_.replace(chain, origin);
  if (by_hand.empty() || shaped_like({}, chain) == by_hand) return;
  events_.notice({.text = "This preset sets the picture's size itself, so your own crop or scale was removed.",
                  .topic = "edit",
                  .remedy_name = "Undo",
                  .remedy = [this] { document_.undo(); }});
}

void PresetShelf::apply(std::size_t entry) {
  const auto& [preset, own, problem] = entries_.at(entry);
  if (!problem.empty()) {
    events_.report_error(problem);
    return;
  }
  take(preset.chain, entries_[entry].as_origin());
  events_.changed();
}

void PresetShelf::apply_file(const std::string& path) {
  events_.worker.run(
      [this, path]() -> Task { return [this, chain = load_preset_file(path).chain] { take(chain, {}); }; });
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
