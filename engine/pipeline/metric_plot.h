// Gathers the metrics of several chains over time, and draws them for a report.
#pragma once

#include <string>
#include <vector>

#include "core/pending_file.h"
#include "draw/svg_plot.h"
#include "pipeline/measure.h"

namespace whet {

class MetricPlot {
 public:
  struct Options {
    std::string title;
    std::vector<std::string> names;     // of the curves
    bool starts_with_baseline = false;  // the first is what the others are compared with
    bool has_reference = false;
  };

  explicit MetricPlot(Options options);

  // In order of time, for each curve.
  void add(std::size_t curve, double seconds, const Measurement& measurement);
  std::string svg() const { return to_svg(plot_); }

 private:
  Plot plot_;
};

// The file that a job's plot goes to. It is claimed before the work, so that a bad name costs no time.
class PlotFile {
 public:
  // Throws Error, or UsageError for a name that is not an SVG's.
  PlotFile(const std::string& path, Existing existing, const MeasureJob& job);
  void write(const MetricPlot& plot);

 private:
  std::string path_;
  PendingFile file_;
};

// The input's name without its folder or its secrets, and the region if there is one.
std::string plot_title(const SourceInfo& input, const std::optional<Rect>& region);

// Throws Error if `path` is the job's input or its reference.
void refuse_to_replace_measured(const MeasureJob& job, const std::string& path);

}  // namespace whet
