#include "pipeline/metric_plot.h"

#include <array>
#include <cmath>
#include <filesystem>
#include <span>

#include "core/error.h"
#include "core/input_guard.h"
#include "core/text.h"
#include "media/stills/numbered_name.h"

namespace whet {
namespace {

struct PlottedMetric {
  const char* title;
  const char* explanation;
  double (*value)(const Measurement&);
  double least_top = 0;
};

// A blank frame's width of 0 would pass for a very sharp one.
double with_edges(const Measurement& measured, double value) { return measured.readings.edge_width > 0 ? value : NAN; }

constexpr std::size_t kNeedingReference = 2;  // the last of these
constexpr std::array<PlottedMetric, 8> kPlottedMetrics{{
    {"Edge width (pixels)", "How wide edges are. Less is sharper.",
     [](const Measurement& one) { return with_edges(one, one.readings.edge_width); }},
    {"Noise (levels of 255)", "Under 1 is hard to see. Up to 0.4 may be dither, which prevents bands.",
     [](const Measurement& one) { return one.readings.noise; }, 1},
    {"Halo (%)", "How far edges overshoot.", [](const Measurement& one) { return with_edges(one, one.readings.halo); }},
    {"Gradient (levels a pixel)", "Mean steepness. Sharpening raises it, and so does noise.",
     [](const Measurement& one) { return one.sharpness.gradient; }},
    {"Entropy (bits)", "entropy1, the variety of tones. Clipping lowers it.",
     [](const Measurement& one) { return one.sharpness.entropy1; }},
    {"Pair entropy (bits)", "entropy2adj. Fine detail raises it, and so does noise.",
     [](const Measurement& one) { return one.sharpness.entropy2adj; }},
    {"PSNR (dB)", "Against the reference. More is nearer.", [](const Measurement& one) { return one.psnr; }},
    {"SSIM", "Against the reference. 1 is the same.", [](const Measurement& one) { return one.ssim; }},
}};

std::string checked_plot_name(const std::string& path, const MeasureJob& job) {
  if (!lower_case(path).ends_with(".svg"))
    throw UsageError("'{}' is no name for a plot; end it in .svg", printable(path));
  refuse_to_replace_measured(job, path);
  return path;
}

}  // namespace

MetricPlot::MetricPlot(Options options)
    : plot_{.title = std::move(options.title),
            .legend = std::move(options.names),
            .starts_with_baseline = options.starts_with_baseline} {
  const std::size_t count = kPlottedMetrics.size() - (options.has_reference ? 0 : kNeedingReference);
  for (const PlottedMetric& metric : std::span(kPlottedMetrics).first(count)) {
    plot_.charts.push_back({.title = metric.title, .explanation = metric.explanation, .least_top = metric.least_top});
    plot_.charts.back().curves.resize(plot_.legend.size());
  }
}

void MetricPlot::add(std::size_t curve, double seconds, const Measurement& measurement) {
  for (std::size_t index = 0; index < plot_.charts.size(); ++index) {
    plot_.charts[index].curves.at(curve).push_back({seconds, kPlottedMetrics.at(index).value(measurement)});
  }
}

PlotFile::PlotFile(const std::string& path, Existing existing, const MeasureJob& job)
    : path_(checked_plot_name(path, job)), file_(path, existing) {}

void PlotFile::write(const MetricPlot& plot) {
  if (const int failure = write_fully(file_.descriptor(), plot.svg()); failure != 0) throw_write_error(path_, failure);
  file_.commit();
}

std::string plot_title(const SourceInfo& input, const std::optional<Rect>& region) {
  const bool is_file = input.kind == SourceKind::kClip || input.kind == SourceKind::kStill;
  const std::string name = printable(is_file ? std::filesystem::path(input.name).filename().string() : input.name);
  return region ? fmt::format("{}, {}×{} at {},{}", name, region->width, region->height, region->x, region->y) : name;
}

void refuse_to_replace_measured(const MeasureJob& job, const std::string& path) {
  for (const std::string& input : {job.input, job.reference.value_or(job.input)}) {
    refuse_to_replace_inputs(job.source.sequence ? files_named(input) : std::vector{input}, std::vector{path});
  }
}

}  // namespace whet
