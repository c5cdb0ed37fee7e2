// The present readings, steadied enough to be read, and what they say: is it better, is it overdone, is it in focus?
#pragma once

#include <deque>
#include <string>
#include <vector>

#include "pipeline/playback/reports.h"

namespace whet::ui {

struct PaneAssessment {
  Verdicts verdicts;
  std::string words;  // empty for the original
  std::string figures;
};

class Assessment {
 public:
  void add(const PreviewMeasurement& measurement);
  // For a picture that stands still: only the last measurement counts.
  void hold();
  void clear() { *this = {}; }

  bool empty() const { return recent_.empty(); }
  // Against the pinned chain, if there is one.
  const Evidence& evidence() const { return evidence_; }
  const Verdicts& verdicts() const { return verdicts_; }
  // All the verdicts in a few words.
  std::string summary() const;
  // What the chain overdoes, even if a pinned one does too; else empty.
  std::string warning() const { return against_original_.warning(); }
  // Of the grid's pane of that name; null if it has not been measured yet.
  const PaneAssessment* of_pane(const std::string& name) const;

  // Of the unfiltered picture, now and at its least. They are 0 with no edges.
  double edge_width() const { return edge_width_; }
  double best_edge_width() const { return best_edge_width_; }
  void forget_best() { best_edge_width_ = edge_width(); }

 private:
  void assess();

  std::deque<PreviewMeasurement> recent_;
  Evidence evidence_;
  Verdicts verdicts_;
  Verdicts against_original_;
  std::vector<PaneAssessment> panes_;
  double edge_width_ = 0;
  double best_edge_width_ = 0;
};

}  // namespace whet::ui
