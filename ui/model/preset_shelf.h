// The presets on offer, built-in ones first, and what the window does with them.
#pragma once

#include <optional>
#include <vector>

#include "filters/preset_library.h"
#include "ui/model/chain_document.h"

namespace whet::ui {

// Failures are reported as notices.
class PresetShelf {
 public:
  struct Entry {
    Preset preset;
    bool own = false;
    std::string problem;  // why the user's file cannot be used; else empty

    QString title() const;
    Origin as_origin() const { return {.name = preset.name, .own = own}; }
  };

  PresetShelf(Events& events, ChainDocument& document, std::filesystem::path folder);

  const std::vector<Entry>& entries() const { return entries_; }
  // The entry that has this chain: its origin if that does, else the first.
  std::optional<std::size_t> match(const Chain& chain, const Origin& origin) const;
  std::optional<std::size_t> match(const Chain& chain) const { return match(chain, document_.origin()); }
  // That, or the built-in one from which the chain differs only by the top of the panel, or by a crop or a scale.
  std::optional<std::size_t> basis(const Chain& chain, const Origin& origin) const;
  // Like "Auto, sharpen 50% at 150%"; or, with no basis, the chain's spelling.
  std::string name_of(const Chain& chain, double strength, const Origin& origin) const;
  // The name of the user's preset that the chain now is, if any.
  std::optional<std::string> own_match() const;
  // That, or else the one that it was edited from.
  std::optional<std::string> own_origin() const;
  bool has_own(std::string_view name) const;

  // What choosing a preset with these filters makes of the chain: a crop, a scale or an upscale that was added by hand
  // stays, unless the preset has its own.
  Chain in_place_of_chain(const Chain& preset) const;
  void apply(std::size_t entry);
  void apply_file(const std::string& path);
  void save(const std::string& name);
  void remove(const std::string& name);

  Signal<> listed;

 private:
  Chain reshaped_by_hand() const;
  void take(const Chain& preset, const Origin& origin);
  void change_folder(const std::string& name, std::function<void(const PresetLibrary&)> change);

  Events& events_;
  ChainDocument& document_;
  PresetLibrary library_;
  std::vector<Entry> entries_;
};

}  // namespace whet::ui
