#include "manual/man_page.h"

#include <fmt/format.h>

#include <algorithm>

#include "core/resources.h"
#include "core/text.h"
#include "filters/preset_library.h"
#include "filters/registry.h"

namespace whet {
namespace {

// Text that roff prints as it is, wherever it stands in a line.
std::string escaped(std::string_view text) {
  std::string roff = text.starts_with('.') ? "\\&" : "";
  for (const char letter : text) {
    switch (letter) {
      case '\\':
        roff += "\\e";
        break;
      case '-':
        roff += "\\-";
        break;
      case '\'':
        roff += "\\(aq";
        break;
      default:
        roff += letter;
    }
  }
  return roff;
}

std::string bold(std::string_view text) { return fmt::format("\\fB{}\\fR", escaped(text)); }
std::string italic(std::string_view text) { return fmt::format("\\fI{}\\fR", escaped(text)); }
std::string item(std::string_view tag, std::string_view text) {
  return fmt::format(".TP\n{}\n{}\n", tag, escaped(text));
}

std::string spelling(const Usage::Argument& option) {
  const std::string names = bold(fmt::format("{}", fmt::join(option.names, ", ")));
  return option.placeholder.empty() ? names : names + ' ' + italic(option.placeholder);
}

std::string synopsis(const Usage::Command& command) {
  std::string line = bold(command.name);
  for (const Usage::Argument& word : command.positionals) {
    const std::string name = italic(word.names.front()) + (word.repeats ? "..." : "");
    line += word.required ? ' ' + name : " [" + name + ']';
  }
  return line + " [\\fIoptions\\fR]\n";
}

std::string description(const Usage::Command& command) {
  std::string roff = escaped(command.summary) + (command.summary.ends_with('.') ? "\n" : ".\n");
  for (const Usage::Argument& word : command.positionals) roff += item(italic(word.names.front()), word.help);
  roff += ".PP\n.EX\n";
  for (const std::string_view line : split(command.examples, '\n')) roff += escaped(trimmed(line)) + '\n';
  return roff + ".EE\n";
}

// Each once, with the subcommands that take it.
std::string options(const Usage& usage) {
  std::string roff = ".SH OPTIONS\n";
  for (const Usage::Argument& option : usage.program.options) roff += item(spelling(option), option.help);
  std::vector<Usage::Argument> listed = usage.program.options;
  for (const Usage::Command& first : usage.subcommands) {
    for (const Usage::Argument& option : first.options) {
      if (std::ranges::count(listed, option) > 0) continue;
      listed.push_back(option);
      std::vector<std::string_view> takers;
      for (const Usage::Command& command : usage.subcommands) {
        if (std::ranges::count(command.options, option) > 0) takers.push_back(split(command.name, ' ').back());
      }
      roff += item(fmt::format("{} ({})", spelling(option), fmt::join(takers, ", ")), option.help);
    }
  }
  return roff;
}

std::string filters() {
  std::string roff =
      ".SH FILTERS\nIn a chain, commas join filters and colons join their parameters, which are shown with their "
      "defaults.\n";
  for (const FilterSpec& filter : all_filters()) {
    roff += fmt::format(".SS {}: {}\n{}\n", filter.name, escaped(filter.label), escaped(filter.help));
    for (const Parameter& parameter : filter.parameters) {
      const std::string unit = parameter.unit.empty() ? "" : fmt::format(" ({})", parameter.unit);
      roff += item(bold(parameter.name) + escaped('=' + format_value(parameter.initial)),
                   fmt::format("{} It takes {}{}.", parameter.help, allowed_values(parameter), unit));
    }
  }
  return roff;
}

std::string presets() {
  std::string roff = ".SH PRESETS\n";
  for (const Preset& preset : builtin_presets()) {
    // A line may break after each filter.
    const std::string chain = escaped(format_chain(preset.chain));
    roff +=
        item(bold(preset.name), preset.description) + fmt::format(".br\n{}\n", fmt::join(split(chain, ','), ",\\:"));
  }
  return roff;
}

}  // namespace

std::string man_page(const Usage& usage, std::string_view version) {
  const Usage::Command& program = usage.program;
  std::string roff = fmt::format(
      ".TH {0} 1 \"\" \"Whet {1}\" \"User Commands\"\n.nh\n.ad l\n.SH NAME\n{0} \\- {2}\n.SH SYNOPSIS\n.nf\n",
      escaped(program.name), version, escaped(program.summary));
  if (usage.subcommands.empty()) roff += synopsis(program);
  for (const Usage::Command& command : usage.subcommands) roff += synopsis(command);
  roff += ".fi\n.SH DESCRIPTION\n" + description(program);
  for (const Usage::Command& command : usage.subcommands) {
    roff += fmt::format(".SS {}\n{}", escaped(command.name), description(command));
  }
  return roff + options(usage) + filters() + presets() + std::string(resource("resources/manual/closing.roff"));
}

}  // namespace whet
