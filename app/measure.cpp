#include "pipeline/measure.h"

#include <unistd.h>

#include <cmath>

#include "commands.h"
#include "core/error.h"
#include "core/limits.h"
#include "core/text.h"
#include "filters/preset_library.h"
#include "filters/sweep.h"
#include "fitted_table.h"
#include "pipeline/compare.h"
#include "pipeline/metric_plot.h"
#include "terminal.h"

namespace whet {
namespace {

struct Request {
  CommonOptions common;
  MeasureJob job;
  Format format = Format::kTable;
  std::vector<Variation> variations;
  std::optional<std::string> sheet;
  std::optional<std::string> plot;
  bool overwrite = false;

  Existing existing() const { return overwrite ? Existing::kReplace : Existing::kKeep; }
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
  command.option("--plot", "FILE.svg", "Draw each metric over time, with a named curve for each chain",
                 [&](const std::string& text) { request.plot = text; });
  command.flag("-y,--overwrite", "Replace a plot or a sheet that exists", request.overwrite);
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
  const Preset preset = request.common.single_chain().value_or(Preset());
  job.chains = {request.common.at_strength(preset)};
  std::optional<PlotFile> plot_file;
  std::optional<MetricPlot> plot;
  if (request.plot) {
    plot_file.emplace(*request.plot, request.existing(), job);
    job.opened = [&](const SourceInfo& input) {
      const std::string name =
          preset.name.empty() ? format_chain(job.chains.front()) : preset.name + request.common.strength_in_words();
      plot.emplace(MetricPlot::Options{.title = plot_title(input, job.region),
                                       .names = {job.chains.front().empty() ? "original" : name},
                                       .has_reference = job.reference.has_value()});
    };
  }
  Terminal terminal(request.common);
  if (isatty(STDOUT_FILENO) != 0) terminal.hide_progress();
  connect(request, terminal);
  std::vector<std::string> columns{"frame", "time", "entropy1", "entropy2adj", "gradient"};
  if (job.region) columns.insert(columns.end(), {"x", "y"});
  if (job.reference) columns.insert(columns.end(), {"psnr", "ssim"});
  columns.insert(columns.end(), {"edge_width", "noise", "halo"});
  Table table(request.format, columns);
  measure_frames(job, [&](const FrameMeasurement& frame) {
    const Measurement& measured = frame.chains.front();
    const auto& [region, sharpness, readings, psnr, ssim, seconds] = measured;
    if (plot) plot->add(0, frame.time, measured);
    Row row{frame.number, frame.time, sharpness.entropy1, sharpness.entropy2adj, sharpness.gradient};
    if (job.region) row.insert(row.end(), {std::int64_t{region.x}, std::int64_t{region.y}});
    if (job.reference) row.insert(row.end(), {psnr, ssim});
    append(row, readings);
    table.add(row);
  });
  if (plot) plot_file->write(*plot);
  table.finish();
}

Cell frames_a_second(const Comparison& comparison) {
  return comparison.mean.seconds > 0 ? Cell(1 / comparison.mean.seconds) : Cell();
}

void print_for_scripts(const std::vector<Comparison>& comparisons, Format format, bool has_reference) {
  std::vector<std::string> columns{"chain",           "entropy1",           "entropy2adj",     "gradient",
                                   "entropy1_change", "entropy2adj_change", "gradient_change", "fps"};
  if (has_reference) columns.insert(columns.end(), {"psnr", "ssim", "psnr_change", "ssim_change"});
  columns.insert(columns.end(),
                 {"edge_width", "noise", "halo", "edge_width_change", "noise_change", "halo_change", "verdict"});
  Table table(format, columns);
  for (const Comparison& comparison : comparisons) {
    const auto& [name, is_original, mean, change, verdict] = comparison;
    if (is_original) continue;
    Row row{name,
            mean.sharpness.entropy1,
            mean.sharpness.entropy2adj,
            mean.sharpness.gradient,
            change.sharpness.entropy1,
            change.sharpness.entropy2adj,
            change.sharpness.gradient,
            frames_a_second(comparison)};
    if (has_reference) row.insert(row.end(), {mean.psnr, mean.ssim, change.psnr, change.ssim});
    append(row, mean.readings);
    append(row, change.readings);
    row.emplace_back(verdict);
    table.add(row);
  }
  table.finish();
}

// What people understand comes first, since a narrow terminal loses the last columns.
void print_for_people(const std::vector<Comparison>& comparisons, int width, bool has_reference) {
  std::vector<FittedColumn> columns{{"chain"}, {"verdict"}, {"edges px", true}, {"noise", true}, {"halo %", true}};
  if (has_reference) columns.insert(columns.end(), {{"psnr dB", true}, {"ssim", true}});
  const std::size_t needed = columns.size();
  columns.insert(columns.end(), {{"fps", true}, {"gradient", true}, {"entropy1", true}, {"entropy2adj", true}});
  std::vector<std::vector<std::string>> rows;
  for (const Comparison& comparison : comparisons) {
    const auto& [region, sharpness, readings, psnr, ssim, seconds] = comparison.mean;
    std::vector<std::string>& row = rows.emplace_back(std::vector{comparison.name, comparison.verdict});
    const auto add = [&](double value, int decimals) { row.push_back(fmt::format("{:.{}f}", value, decimals)); };
    add(readings.edge_width, 2);
    add(readings.noise, 2);
    add(readings.halo, 1);
    if (has_reference) add(psnr, 2);
    if (has_reference) add(ssim, 4);
    row.push_back(seconds > 0 && !comparison.is_original ? fmt::format("{:.0f}", 1 / seconds) : "");
    for (const double value : {sharpness.gradient, sharpness.entropy1, sharpness.entropy2adj}) add(value, 3);
  }
  print_result(fitted_table(columns, rows, width, needed));
}

void compare(Request& request) {
  std::vector<Preset> presets = request.common.chains;
  if (presets.empty()) presets = builtin_presets();
  if (request.common.chains.empty() && !request.variations.empty()) presets.resize(1);
  presets = sweep(presets, request.variations);
  for (Preset& preset : presets) preset.chain = request.common.at_strength(preset);
  std::vector<Comparison> comparisons;
  {
    Terminal terminal(request.common);
    connect(request, terminal);
    comparisons = compare_chains({.measuring = request.job,
                                  .rivals = std::move(presets),
                                  .name_ending = request.common.strength_in_words(),
                                  .sheet = request.sheet,
                                  .plot = request.plot,
                                  .existing = request.existing()});
  }
  const bool has_reference = request.job.reference.has_value();
  if (const std::optional<int> width = output_width(); width && request.format == Format::kTable) {
    print_for_people(comparisons, *width, has_reference);
  } else {
    print_for_scripts(comparisons, request.format, has_reference);
  }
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
  CommandLine command =
      program.subcommand("compare", "Print one row a chain: a verdict, mean metrics, their change, and speed",
                         "  whet compare in.mp4                  (every built-in preset)\n"
                         "  whet compare in.mp4 -f um -f um=gain=2 --preset auto\n"
                         "  whet compare in.mp4 --vary strength=0.5,1,1.5 --sheet sheet.png --roi 600,300,480,270\n"
                         "  whet compare in.mp4 -f um --vary gain=0.5,1,2 --vary radius=1,4 --plot plot.svg\n"
                         "  whet compare soft.mp4 -f restore -f sdg --reference clean.mp4",
                         [request] { compare(*request); });
  command.option(
      "--vary", "NAME=A,B",
      fmt::format("A row for each value of a parameter, of filter.parameter or of strength; with several, for "
                  "each combination, up to {} rows",
                  kMostSweptChains),
      [&variations = request->variations](const std::string& text) { variations.push_back(parse_variation(text)); });
  command.option("--sheet", "FILE",
                 "The original and every chain as named panes at 1:1: a still of the last frame, or a clip",
                 [&sheet = request->sheet](const std::string& text) { sheet = text; });
  add_options(command, *request);
}

}  // namespace whet
