#include "ui/model/assessment.h"

#include <algorithm>
#include <cmath>
#include <vector>

namespace whet::ui {
namespace {

template <typename Value>
double median_of(const std::deque<PreviewMeasurement>& measurements, const Value& value) {
  std::vector<double> values(measurements.size());
  std::ranges::transform(measurements, values.begin(), value);
  std::ranges::sort(values);
  return values[values.size() / 2];
}

template <typename Side>
Readings median_readings(const std::deque<PreviewMeasurement>& measurements, Side PreviewMeasurement::* side) {
  Readings readings;
  for (const auto field : {&Readings::edge_width, &Readings::noise, &Readings::halo}) {
    readings.*field = median_of(measurements, [&](const PreviewMeasurement& one) { return one.*side.*field; });
  }
  return readings;
}

}  // namespace

void Assessment::add(const PreviewMeasurement& measurement) {
  constexpr double kSteadyingSeconds = 0.6;
  if (!empty() && recent_.back().framing != measurement.framing) clear();
  if (!empty() && (recent_.back().series != measurement.series || recent_.back().chain != measurement.chain)) {
    recent_.clear();
    verdicts_ = against_original_ = {};
    clipping_ = false;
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
  constexpr double kTooMuchClipping = 0.05;
  before_ = median_readings(recent_, &PreviewMeasurement::before);
  after_ = median_readings(recent_, &PreviewMeasurement::after);
  original_ = median_readings(recent_, &PreviewMeasurement::original);
  verdicts_ = judge(before_, after_, verdicts_);
  against_original_ = judge(original_, after_, against_original_);
  clipping_ = median_of(recent_, &PreviewMeasurement::clipped) > (clipping_ ? 0.8 : 1) * kTooMuchClipping;
  if (edge_width() > 0 && (best_edge_width_ == 0 || edge_width() < best_edge_width_)) forget_best();
}

std::string Assessment::summary() const {
  if (empty()) return {};
  std::string gains;
  std::string losses;
  const auto note = [](std::string& list, std::string_view words) {
    list.append(list.empty() ? "" : " and ").append(words);
  };
  for (const Verdict& verdict : {verdicts_.edges, verdicts_.noise}) {
    if (verdict.is_change()) note(verdict.tone == Verdict::Tone::kBetter ? gains : losses, verdict.word);
  }
  if (verdicts_.halos.is_change() && verdicts_.halos.tone != Verdict::Tone::kBetter) note(losses, "haloed");
  const std::string words = gains + (gains.empty() || losses.empty() ? "" : ", but ") + losses;
  if (words.empty()) return recent_.back().against_pinned ? "B is much like A" : "little change";
  return (recent_.back().against_pinned ? "B is " : "") + words;
}

std::string Assessment::warning() const {
  if (against_original_.halos.overdone()) return "Too strong: halos";
  if (against_original_.noise.overdone()) return "Too strong: noise";
  return clipping_ ? "Too strong: clipping" : "";
}

}  // namespace whet::ui
