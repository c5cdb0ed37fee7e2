#include "manual/completion.h"

#include <fmt/format.h>

#include "core/resources.h"
#include "core/text.h"
#include "filters/preset_library.h"
#include "filters/registry.h"

namespace whet {
namespace {

using Words = std::vector<std::string_view>;

std::string entry(const std::string& key, const Words& words) {
  return fmt::format("_whet_words[{}]={}\n", single_quoted(key),
                     single_quoted(fmt::format("{}", fmt::join(words, " "))));
}

std::string entries_of(const Usage::Command& command) {
  std::string values;
  Words names;
  for (const Usage::Argument& option : command.options) {
    names.push_back(option.names.back());
    if (option.placeholder.empty()) continue;
    for (const std::string& name : option.names)
      values += entry(command.name + ' ' + name, split(option.placeholder, '|'));
  }
  return entry(command.name + " options", names) + values;
}

std::string filter_entries() {
  std::string script;
  Words filters{"none"};
  for (const FilterSpec& filter : all_filters()) {
    filters.push_back(filter.name);
    Words parameters;
    for (const Parameter& parameter : filter.parameters) {
      parameters.push_back(parameter.name);
      const Words values = parameter.may_be_automatic() ? Words{"auto"} : parameter.choices;
      if (!values.empty()) script += entry(fmt::format("chain {} {}", filter.name, parameter.name), values);
    }
    script += entry(fmt::format("chain {}", filter.name), parameters);
  }
  return script + entry("chain", filters);
}

std::string preset_entry() {
  const std::vector<Preset> presets = builtin_presets();
  Words names;
  for (const Preset& preset : presets) names.push_back(preset.name);
  return entry("presets", names);
}

}  // namespace

std::string completion_script(const Usage& usage) {
  std::string script = std::string(resource("resources/manual/completion.bash")) + entries_of(usage.program);
  Words commands;
  for (const Usage::Command& command : usage.subcommands) {
    commands.push_back(split(command.name, ' ').back());
    script += entries_of(command);
  }
  return script + entry(usage.program.name + " commands", commands) + filter_entries() + preset_entry() +
         fmt::format("complete -o default -F _whet {}\n", usage.program.name);
}

}  // namespace whet
