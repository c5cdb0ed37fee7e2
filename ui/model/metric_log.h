// The measurements of the input being played: for the plots, and for a CSV or an SVG file.
#pragma once

#include <deque>
#include <string>
#include <vector>

#include "pipeline/playback/reports.h"

namespace whet::ui {

// One metric over the last few seconds, oldest first. Both values are NaN where the curves break.
struct Curves {
  static constexpr int kSeconds = 8;

  std::vector<double> times;  // the last is 0
  std::vector<double> before;
  std::vector<double> after;
  double least = 0;
  double most = 0;
};

class MetricLog {
 public:
  struct Entry {
    double played = 0;  // seconds of picture shown so far, which a seek or a loop does not turn back
    PreviewMeasurement measurement;
  };

  // A frame that is measured again in the same series replaces its last entry.
  void add(const PreviewMeasurement& measurement);
  void clear() { *this = {}; }

  // Oldest first. The oldest are forgotten in the end.
  const std::deque<Entry>& entries() const { return entries_; }
  // There must be an entry.
  Curves curves(double PictureMetrics::* metric) const;
  // A frame of the grid has a row for each pane but the original.
  std::string to_csv() const;
  // The chains that are on screen, and what they are compared with, since they were last changed.
  std::string to_svg(const std::string& title) const;

 private:
  std::deque<Entry> entries_;
};

}  // namespace whet::ui
