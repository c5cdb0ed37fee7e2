#include "ui/model/assessment.h"

#include <algorithm>
#include <cmath>
#include <vector>

namespace whet::ui {
namespace {

template <typename Pick>
Evidence steadied(const std::deque<PreviewMeasurement>& measurements, const Pick& pick) {
  std::vector<Evidence> frames(measurements.size());
  std::ranges::transform(measurements, frames.begin(), pick);
  return typical_of(frames);
}

bool are_of_the_same(const PreviewMeasurement& one, const PreviewMeasurement& other) {
  return one.series == other.series && one.chain == other.chain &&
         std::ranges::equal(one.grid, other.grid, {}, &PaneMeasurement::chain, &PaneMeasurement::chain);
}

}  // namespace

void Assessment::add(const PreviewMeasurement& measurement) {
  constexpr double kSteadyingSeconds = 0.6;
  if (!empty() && recent_.back().framing != measurement.framing) clear();
  if (!empty() && !are_of_the_same(recent_.back(), measurement)) {
    recent_.clear();
    verdicts_ = against_original_ = {};
    panes_.clear();
  }
  std::erase_if(recent_, [&](const PreviewMeasurement& old) {
    return old.serial == measurement.serial || std::abs(measurement.seconds - old.seconds) > kSteadyingSeconds;
  });
  recent_.push_back(measurement);
  assess();
}

void Assessment::hold() {
  if (recent_.size() < 2) return;
  recent_.erase(recent_.begin(), recent_.end() - 1);
  assess();
}

void Assessment::assess() {
  evidence_ = steadied(recent_, [](const PreviewMeasurement& one) {
    const Readings& before = one.before;
    const Readings& after = one.after;
    return Evidence{.before = before, .after = after, .change = one.change};
  });
  verdicts_ = judge(evidence_, verdicts_);
  const Evidence against_original = steadied(recent_, &PreviewMeasurement::against_original);
  against_original_ = judge(against_original, against_original_);
  panes_.resize(recent_.back().grid.size());
  for (std::size_t pane = 0; pane < panes_.size(); ++pane) {
    const Evidence evidence = steadied(recent_, [&](const PreviewMeasurement& one) { return one.grid[pane].evidence; });
    const Verdicts verdicts = judge(evidence, panes_[pane].verdicts);
    panes_[pane] = {verdicts, pane > 0 ? verdicts.words() : "", figures_of(evidence.after)};
  }
  edge_width_ = against_original.before.edge_width;
  if (edge_width() > 0 && (best_edge_width_ == 0 || edge_width() < best_edge_width_)) forget_best();
}

std::string Assessment::summary() const {
  if (empty()) return {};
  const std::string words = verdicts_.summary();
  if (words.empty()) return recent_.back().against_pinned ? "B is much like A" : "little change";
  return (recent_.back().against_pinned ? "B is " : "") + words;
}

const PaneAssessment* Assessment::of_pane(const std::string& name) const {
  for (std::size_t pane = 0; pane < panes_.size(); ++pane) {
    if (recent_.back().grid[pane].name == name) return &panes_[pane];
  }
  return nullptr;
}

}  // namespace whet::ui
