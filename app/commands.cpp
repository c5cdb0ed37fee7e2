#include "commands.h"

#include <fmt/core.h>

#include "core/timecode.h"

namespace whet {

void add_input(CommandLine& command, std::string& input) {
  command.positional("INPUT", "A clip, a still, - for standard input, a camera such as /dev/video0, a URL, or demo",
                     input);
}

void add_range_options(CommandLine& command, FrameRange& range) {
  command.option("--start", "T", "The first frame's time, as 12.5 or 00:01:02.5",
                 [&](const std::string& text) { range.start = parse_time(text); });
  command.option("--end", "T", "Stop before this time", [&](const std::string& text) { range.end = parse_time(text); });
  command.integer("--frames", "Stop after this many frames", 1, 1e12, [&](long long count) { range.frames = count; });
}

void add_format_option(CommandLine& command, Format& format) {
  command.choice<Format>("--format",
                         fmt::format("How to print it (default {})", kFormatNames.at(static_cast<std::size_t>(format))),
                         kFormatNames, format);
}

void add_listing(CommandLine& program, const std::string& name, const std::string& summary, void (*list)(Format)) {
  const auto options = std::make_shared<std::pair<Format, Verbosity>>();
  CommandLine command = program.subcommand(name, summary, fmt::format("  whet {0}\n  whet {0} --format json", name),
                                           [=] { list(options->first); });
  add_format_option(command, options->first);
  add_verbosity_options(command, options->second);
}

}  // namespace whet
