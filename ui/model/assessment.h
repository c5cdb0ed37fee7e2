// The present readings, steadied enough to be read, and what they say: is it better, is it overdone, is it in focus?
#pragma once

#include <deque>
#include <string>

#include "metrics/verdicts.h"
#include "pipeline/playback/reports.h"

namespace whet::ui {

class Assessment {
 public:
  void add(const PreviewMeasurement& measurement);
  // For a picture that stands still: only the last measurement counts.
  void hold();
  void clear() { *this = {}; }

  bool empty() const { return recent_.empty(); }
  const Readings& before() const { return before_; }
  const Readings& after() const { return after_; }
  const Verdicts& verdicts() const { return verdicts_; }
  // All the verdicts in a few words.
  std::string summary() const;
  // What the chain overdoes, even if a pinned one does too; else empty.
  std::string warning() const;

  // Of the unfiltered picture, now and at its least. They are 0 with no edges.
  double edge_width() const { return original_.edge_width; }
  double best_edge_width() const { return best_edge_width_; }
  void forget_best() { best_edge_width_ = edge_width(); }

 private:
  void assess();

  std::deque<PreviewMeasurement> recent_;
  Readings before_;
  Readings after_;
  Readings original_;
  Verdicts verdicts_;
  Verdicts against_original_;
  bool clipping_ = false;
  double best_edge_width_ = 0;
};

}  // namespace whet::ui
