// The measurements of the input being played: for the plots, for a CSV file, and for the warning that a
// chain overdoes it.
#pragma once

#include <deque>
#include <string>

#include "pipeline/playback/reports.h"

namespace whet::ui {

class MetricLog {
 public:
  struct Entry {
    double played = 0;  // seconds of picture shown so far, which a seek or a loop does not turn back
    PreviewMeasurement measurement;
  };

  // A frame that is measured again replaces its last entry.
  void add(const PreviewMeasurement& measurement);
  void clear() { *this = {}; }

  // Oldest first. The oldest are forgotten in the end.
  const std::deque<Entry>& entries() const { return entries_; }
  // What is being overdone; else empty.
  std::string warning() const;
  std::string to_csv() const;

 private:
  std::deque<Entry> entries_;
  bool clipping_ = false;
  bool losing_entropy_ = false;
};

}  // namespace whet::ui
