// The subcommands of `whet`, and the options that only they share.
#pragma once

#include "options.h"
#include "pipeline/range.h"
#include "table.h"

namespace whet {

void add_sharpen_command(CommandLine& program);
void add_batch_command(CommandLine& program);
void add_measure_command(CommandLine& program);
void add_compare_command(CommandLine& program);
void add_bench_command(CommandLine& program);
void add_filters_command(CommandLine& program);
void add_presets_command(CommandLine& program);
void add_devices_command(CommandLine& program);
void add_info_command(CommandLine& program);

void add_input(CommandLine& command, std::string& input);
void add_range_options(CommandLine& command, FrameRange& range);
void add_format_option(CommandLine& command, Format& format);
// A command that takes nothing but a format.
void add_listing(CommandLine& program, const std::string& name, const std::string& summary, void (*list)(Format));

}  // namespace whet
