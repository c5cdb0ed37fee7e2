#include "pipeline/measure.h"

#include <unistd.h>

#include <cmath>

#include "commands.h"
#include "core/error.h"
#include "core/limits.h"
#include "core/text.h"
#include "filters/preset_library.h"
#include "terminal.h"

namespace whet {
namespace {

struct Request {
  CommonOptions common;
  MeasureJob job;
  Format format = Format::kTable;
};

Rect parse_region(std::string_view text) {
  const auto parts = split(text, ',');
  const auto part = [&](std::size_t index, int least) {
    const auto number = parts.size() == 4 ? parse_number(trimmed(parts[index])) : std::nullopt;
    if (!number || *number != std::floor(*number) || *number < least || *number > kMaxPixels) {
      throw UsageError("'{}' is not a region; write X,Y,W,H in whole pixels, like 100,50,64,64", printable(text));
    }
    return static_cast<int>(*number);
  };
  return {part(0, 0), part(1, 0), part(2, 1), part(3, 1)};
}

void add_options(CommandLine& command, Request& request) {
  MeasureJob& job = request.job;
  add_input(command, job.input);
  add_range_options(command, job.range);
  command.option("--roi", "X,Y,W,H", "Measure only this region",
                 [&](const std::string& text) { job.region = parse_region(text); });
  command.flag("--track", "Follow the region from frame to frame", job.track);
  command.option("--reference", "CLEAN", "Add PSNR and SSIM against a clean copy",
                 [&](const std::string& text) { job.reference = text; });
  add_format_option(command, request.format);
  add_common_options(command, request.common);
}

void connect(Request& request, Terminal& terminal) {
  request.job.source = request.common.source;
  request.job.backend = request.common.backend;
  request.job.progress = [&](const Progress& progress) { terminal.show(progress); };
  request.job.explain = terminal.explainer();
}

void append(Row& row, const Readings& readings) {
  row.insert(row.end(), {readings.edge_width, readings.noise, readings.halo});
}

void measure(Request& request) {
  MeasureJob& job = request.job;
  job.chains = {request.common.at_strength(request.common.single_chain().value_or(Preset()))};
  Terminal terminal(request.common);
  if (isatty(STDOUT_FILENO) != 0) terminal.hide_progress();
  connect(request, terminal);
  std::vector<std::string> columns{"frame", "time", "entropy1", "entropy2adj", "gradient"};
  if (job.region) columns.insert(columns.end(), {"x", "y"});
  if (job.reference) columns.insert(columns.end(), {"psnr", "ssim"});
  columns.insert(columns.end(), {"edge_width", "noise", "halo"});
  Table table(request.format, columns);
  measure_frames(job, [&](const FrameMeasurement& frame) {
    const auto& [region, sharpness, readings, psnr, ssim, seconds] = frame.chains.front();
    Row row{frame.number, frame.time, sharpness.entropy1, sharpness.entropy2adj, sharpness.gradient};
    if (job.region) row.insert(row.end(), {std::int64_t{region.x}, std::int64_t{region.y}});
    if (job.reference) row.insert(row.end(), {psnr, ssim});
    append(row, readings);
    table.add(row);
  });
  table.finish();
}

void compare(Request& request) {
  const std::vector<Preset> presets = request.common.chains.empty() ? builtin_presets() : request.common.chains;
  for (const Preset& preset : presets) request.job.chains.push_back(request.common.at_strength(preset));
  std::vector<Comparison> comparisons;
  {
    Terminal terminal(request.common);
    connect(request, terminal);
    comparisons = compare_chains(request.job);
  }
  std::vector<std::string> columns{"chain",           "entropy1",           "entropy2adj",     "gradient",
                                   "entropy1_change", "entropy2adj_change", "gradient_change", "fps"};
  if (request.job.reference) columns.insert(columns.end(), {"psnr", "ssim", "psnr_change", "ssim_change"});
  columns.insert(columns.end(), {"edge_width", "noise", "halo", "edge_width_change", "noise_change", "halo_change"});
  Table table(request.format, columns);
  for (std::size_t i = 0; i < presets.size(); ++i) {
    const auto& [mean, change] = comparisons[i];
    Row row{presets[i].name,
            mean.sharpness.entropy1,
            mean.sharpness.entropy2adj,
            mean.sharpness.gradient,
            change.sharpness.entropy1,
            change.sharpness.entropy2adj,
            change.sharpness.gradient,
            presets[i].chain.empty() ? Cell() : Cell(1 / mean.seconds)};
    if (request.job.reference) row.insert(row.end(), {mean.psnr, mean.ssim, change.psnr, change.ssim});
    append(row, mean.readings);
    append(row, change.readings);
    table.add(row);
  }
  table.finish();
}

}  // namespace

void add_measure_command(CommandLine& program) {
  const auto request = std::make_shared<Request>();
  request->format = Format::kCsv;
  CommandLine command = program.subcommand("measure", "Print the sharpness metrics of every frame",
                                           "  whet measure in.mp4 > before.csv\n"
                                           "  whet measure in.mp4 --preset auto --format table --frames 10\n"
                                           "  whet measure in.mp4 --roi 600,300,64,64 --track",
                                           [request] { measure(*request); });
  add_options(command, *request);
}

void add_compare_command(CommandLine& program) {
  const auto request = std::make_shared<Request>();
  CommandLine command = program.subcommand("compare", "Print one row a chain: mean metrics, their change, and speed",
                                           "  whet compare in.mp4                  (every built-in preset)\n"
                                           "  whet compare in.mp4 -f um -f um=gain=2 --preset auto\n"
                                           "  whet compare soft.mp4 -f restore -f sdg --reference clean.mp4",
                                           [request] { compare(*request); });
  add_options(command, *request);
}

}  // namespace whet
