#include "command_line.h"

#include <CLI/CLI.hpp>
#include <fmt/format.h>

#include "core/error.h"
#include "core/text.h"
#include "manual/completion.h"
#include "manual/man_page.h"

namespace whet {
namespace {

constexpr std::string_view kExamplesHeading = "Examples:\n";

// CLI11 would read a folder called "[2019]" as a list. A byte that no argument can hold stops that.
std::string guarded(const std::string& word) { return word.starts_with('[') ? word + '\0' : word; }
std::string unguarded(const std::string& word) { return word.substr(0, word.find('\0')); }

void refuse_strays(const CLI::App& app) {
  for (const std::string& stray : app.remaining()) {
    const std::string word = unguarded(stray);
    if (word == "--") continue;
    std::vector<std::string> allowed;
    if (word.starts_with('-') && word.size() > 1) {
      for (const CLI::Option* option : app.get_options()) {
        if (!option->get_positional()) allowed.push_back(option->get_name());
      }
    } else {
      for (const CLI::App* command : app.get_subcommands({})) allowed.push_back(command->get_name());
    }
    if (allowed.empty()) {
      throw UsageError("'{}' is one word too many for {}; put a name with spaces in quotes", printable(word),
                       app.get_name());
    }
    throw UsageError("{} does not take '{}'; use {}", app.get_name(), printable(word),
                     alternatives(std::vector<std::string_view>(allowed.begin(), allowed.end())));
  }
  for (const CLI::App* command : app.get_subcommands()) refuse_strays(*command);
}

void describe(CLI::App& app, const std::string& examples) {
  app.allow_extras();
  app.footer(std::string(kExamplesHeading) + examples);
}

Usage::Command command_of(const CLI::App& app, const std::string& name) {
  Usage::Command command{
      .name = name, .summary = app.get_description(), .examples = app.get_footer().substr(kExamplesHeading.size())};
  for (const CLI::Option* option : app.get_options()) {
    Usage::Argument argument{.placeholder = option->get_expected_min() > 0 ? option->get_type_name() : "",
                             .help = option->get_description(),
                             .required = option->get_required(),
                             .repeats = option->get_expected_max() > 1};
    for (const std::string& letter : option->get_snames()) argument.names.push_back('-' + letter);
    for (const std::string& word : option->get_lnames()) argument.names.push_back("--" + word);
    if (option->get_positional()) argument.names.push_back(option->get_name());
    (option->get_positional() ? command.positionals : command.options).push_back(argument);
  }
  return command;
}

Usage usage_of(const CLI::App& program) {
  Usage usage{.program = command_of(program, program.get_name())};
  for (const CLI::App* command : program.get_subcommands({})) {
    usage.subcommands.push_back(command_of(*command, program.get_name() + ' ' + command->get_name()));
  }
  return usage;
}

// Like --version, it prints a text and ends the parsing.
void add_printing_flag(CLI::App& program, const std::string& name, const std::string& help,
                       std::string (*write)(const Usage&)) {
  const auto print = [&program, write] {
    std::cout << write(usage_of(program));
    throw CLI::Success();
  };
  program.add_flag_callback(name, print, help);
}

}  // namespace

CommandLine::CommandLine(const std::string& program, const std::string& summary, const std::string& examples)
    : app_(std::make_shared<CLI::App>(summary, program)) {
  describe(*app_, examples);
  app_->set_version_flag("--version", program + " " WHET_VERSION);
  add_printing_flag(*app_, "--man-page", "Print the man page, for man -l -",
                    [](const Usage& usage) { return man_page(usage, WHET_VERSION); });
  add_printing_flag(*app_, "--completion", "Print the completion for bash", completion_script);
  app_->require_subcommand(0, 1);
}

CommandLine CommandLine::subcommand(const std::string& name, const std::string& summary, const std::string& examples,
                                    std::function<void()> run) {
  CLI::App* command = app_->add_subcommand(name, summary);
  describe(*command, examples);
  command->callback([root = app_.get(), run = std::move(run)] {
    refuse_strays(*root);
    run();
  });
  return CommandLine({app_, command});
}

void CommandLine::positional(const std::string& name, const std::string& help, std::string& value, bool required) {
  const auto take = [&value](const CLI::results_t& words) {
    value = unguarded(words.back());
    return true;
  };
  app_->add_option(name, take, help)->type_name("")->required(required);
}

void CommandLine::positionals(const std::string& name, const std::string& help, std::vector<std::string>& values) {
  const auto take = [&values](const CLI::results_t& words) {
    for (const std::string& word : words) values.push_back(unguarded(word));
    return true;
  };
  app_->add_option(name, take, help)->type_name("")->expected(1, -1)->allow_extra_args()->required();
}

void CommandLine::option(const std::string& names, const std::string& placeholder, const std::string& help,
                         const Setter& set) {
  const auto take = [set, name = names.substr(names.rfind(',') + 1)](const CLI::results_t& values) {
    try {
      set(unguarded(values.back()));
    } catch (const UsageError& error) {
      throw UsageError("{}: {}", name, error.what());
    }
    return true;
  };
  app_->add_option(names, take, help)->type_name(placeholder)->trigger_on_parse();
}

void CommandLine::flag(const std::string& names, const std::string& help, bool& value) {
  app_->add_flag(names, value, help);
}

void CommandLine::integer(const std::string& names, const std::string& help, double lowest, double highest,
                          const std::function<void(long long)>& set) {
  option(names, "N", help, [=](const std::string& text) {
    const auto number = parse_number(text);
    if (!number || *number != std::floor(*number) || *number < lowest || *number > highest) {
      throw UsageError("'{}' is not a whole number from {} to {}", printable(text), lowest, highest);
    }
    set(std::llround(*number));
  });
}

void CommandLine::indexed(const std::string& names, const std::string& help, std::span<const std::string_view> words,
                          const std::function<void(int)>& set) {
  option(names, fmt::format("{}", fmt::join(words, "|")), help, [=](const std::string& text) {
    const auto found = std::ranges::find(words, text);
    if (found == words.end()) throw UsageError("there is no '{}'; use {}", printable(text), alternatives(words));
    set(static_cast<int>(found - words.begin()));
  });
}

bool CommandLine::parse(int argc, const char* const* argv) {
  std::vector<std::string> last_first;
  for (int index = argc - 1; index > 0; --index) last_first.push_back(guarded(argv[index]));
  try {
    app_->parse(last_first);
  } catch (const CLI::Success& request) {
    app_->exit(request);
    return false;
  } catch (const CLI::ParseError& error) {
    refuse_strays(*app_);
    const auto chosen = app_->get_subcommands();
    throw UsageError("{}; see '{}{} --help'", error.what(), app_->get_name(),
                     chosen.empty() ? "" : " " + chosen[0]->get_name());
  }
  refuse_strays(*app_);
  if (app_->get_subcommands().empty() && !app_->get_subcommands({}).empty()) {
    std::cerr << app_->help();
    throw UsageError("name a command");
  }
  return true;
}

}  // namespace whet
