#include "commands.h"
#include "core/error.h"
#include "filters/preset_library.h"

namespace whet {
namespace {

void list_presets(Format format) {
  Table table(format, {"preset", "builtin", "chain", "description"});
  const auto add = [&](const Preset& preset, bool builtin) {
    table.add({preset.name, builtin, format_chain(preset.chain), preset.description});
  };
  for (const Preset& preset : builtin_presets()) add(preset, true);
  const PresetLibrary library;
  for (const std::string& name : library.names()) {
    try {
      add(library.load(name), false);
    } catch (const Error& unreadable) {
      table.add({name, false, Cell(), std::string(unreadable.what())});
    }
  }
  table.finish();
}

}  // namespace

void add_presets_command(CommandLine& program) {
  add_listing(program, "presets", "List the built-in presets and your own", list_presets);
}

}  // namespace whet
