#include "ui/model/metric_log.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "core/text.h"
#include "core/utf8.h"
#include "pipeline/metric_plot.h"

namespace whet::ui {
namespace {

constexpr double kBreakBetweenSeries = 0.4;  // seconds

std::string csv_row(const PreviewMeasurement& row, const PictureMetrics& before, const PaneMeasurement& pane) {
  const auto& box = row.region;
  const PictureMetrics& after = pane.metrics;
  return fmt::format("{:.6f},{:.6f},{:.6f},{:.6f},{:.6f},{:.6f},{:.6f},{:.6f},{},{},{}", row.seconds, before.entropy1,
                     after.entropy1, before.entropy2adj, after.entropy2adj, before.gradient, after.gradient,
                     pane.evidence.clipped,
                     box ? fmt::format("{},{},{},{}", box->x, box->y, box->width, box->height) : ",,,",
                     row.against_pinned && row.grid.empty() ? "pinned" : "original",
                     csv_quoted(encode_utf8(decode_utf8(pane.chain)))) +
         fmt::format(",{:.6f},{:.6f},{:.6f},{:.6f},{:.6f},{:.6f}\n", before.edge_width, after.edge_width, before.noise,
                     after.noise, before.halo, after.halo);
}

// A pinned chain is known here only by its name.
std::vector<PaneMeasurement> panes_of(const PreviewMeasurement& row) {
  if (!row.grid.empty()) return row.grid;
  return {{row.names.baseline, row.against_pinned ? row.names.baseline : format_chain({}), row.before},
          {row.names.result, row.chain, row.after}};
}

}  // namespace

void MetricLog::add(const PreviewMeasurement& measurement) {
  constexpr std::size_t kMostEntries = 200'000;
  constexpr double kLongestStep = 1;
  if (entries_.empty()) {
    entries_.push_back({.measurement = measurement});
  } else if (Entry& last = entries_.back(); last.measurement.series != measurement.series) {
    entries_.push_back({.played = last.played + kBreakBetweenSeries, .measurement = measurement});
  } else if (last.measurement.serial == measurement.serial) {
    last.measurement = measurement;
  } else {
    const double step = std::min(std::abs(measurement.seconds - last.measurement.seconds), kLongestStep);
    entries_.push_back({.played = last.played + step, .measurement = measurement});
  }
  if (entries_.size() > kMostEntries) entries_.pop_front();
}

Curves MetricLog::curves(double PictureMetrics::* metric) const {
  // One entry for each interval of time, so that the curves do not shimmer as they scroll.
  constexpr double kInterval = 0.08;
  constexpr double kNothing = std::numeric_limits<double>::quiet_NaN();
  Curves curves{.least = std::numeric_limits<double>::max()};
  const auto add = [&](double played, double before, double after) {
    curves.times.push_back(played - entries_.back().played);
    curves.before.push_back(before);
    curves.after.push_back(after);
  };
  const auto add_entry = [&](const Entry& entry, double earlier) {
    add(entry.played - earlier, entry.measurement.before.*metric, entry.measurement.after.*metric);
    curves.least = std::min({curves.least, curves.before.back(), curves.after.back()});
    curves.most = std::max({curves.most, curves.before.back(), curves.after.back()});
  };
  const Entry* newer = &entries_.back();
  add_entry(*newer, 0);
  for (auto entry = entries_.rbegin(); entry != entries_.rend() && curves.times.back() > -Curves::kSeconds; ++entry) {
    if (entry->measurement.series != newer->measurement.series) {
      // A series begins with a short level line, so that a lone measurement can be seen.
      add_entry(*newer, kBreakBetweenSeries / 3);
      add(newer->played - kBreakBetweenSeries / 2, kNothing, kNothing);
    } else if (std::floor(entry->played / kInterval) == std::floor(newer->played / kInterval)) {
      continue;
    }
    newer = &*entry;
    add_entry(*newer, 0);
  }
  // One frame alone, such as a still, is a level line all the way.
  add_entry(*newer, entries_.size() == 1 ? Curves::kSeconds : kBreakBetweenSeries / 3);
  for (std::vector<double>* values : {&curves.times, &curves.before, &curves.after}) std::ranges::reverse(*values);
  return curves;
}

std::string MetricLog::to_csv() const {
  std::string csv =
      "time,entropy1_before,entropy1,entropy2adj_before,entropy2adj,gradient_before,gradient,clipped,"
      "x,y,width,height,before,chain,edge_width_before,edge_width,noise_before,noise,halo_before,halo\n";
  for (const auto& [played, row] : entries_) {
    if (row.grid.empty()) csv += csv_row(row, row.before, {"", row.chain, row.after, row.against_original});
    for (std::size_t pane = 1; pane < row.grid.size(); ++pane)
      csv += csv_row(row, row.grid.front().metrics, row.grid[pane]);
  }
  return csv;
}

std::string MetricLog::to_svg(const std::string& title) const {
  const PreviewMeasurement& last = entries_.back().measurement;
  const std::vector<PaneMeasurement> wanted = panes_of(last);
  MetricPlot::Options options{.title = title, .starts_with_baseline = true};
  for (const PaneMeasurement& pane : wanted) options.names.push_back(pane.name);
  MetricPlot plot(std::move(options));
  const auto is_comparable = [&](const Entry& entry) {
    return entry.measurement.series == last.series &&
           std::ranges::equal(panes_of(entry.measurement), wanted, {}, &PaneMeasurement::chain,
                              &PaneMeasurement::chain);
  };
  const auto first = std::find_if_not(entries_.rbegin(), entries_.rend(), is_comparable).base();
  for (const auto& [played, row] : std::ranges::subrange(first, entries_.end())) {
    std::size_t curve = 0;
    for (const PaneMeasurement& pane : panes_of(row)) {
      const Sharpness& sharpness = pane.metrics;
      const Readings& readings = pane.metrics;
      plot.add(curve++, row.seconds, {.sharpness = sharpness, .readings = readings});
    }
  }
  return plot.svg();
}

}  // namespace whet::ui
