#include "ui/model/metric_log.h"

#include <fmt/core.h>

#include "core/text.h"

namespace whet::ui {
namespace {

constexpr std::size_t kMostEntries = 200'000;
constexpr double kTooMuchClipping = 0.01;
constexpr double kTooMuchEntropyLost = 0.2;  // bits; removing noise alone can cost some

// A warning ends at half the level that starts it, so that it does not flicker.
bool exceeds(double value, double limit, bool already) { return value > (already ? limit / 2 : limit); }

}  // namespace

void MetricLog::add(const PreviewMeasurement& measurement) {
  constexpr double kLongestStep = 1;
  constexpr double kStepAcrossJump = 0.05;
  if (entries_.empty()) {
    entries_.push_back({.measurement = measurement});
  } else if (Entry& last = entries_.back(); last.measurement.serial == measurement.serial) {
    last.measurement = measurement;
  } else {
    const double step = measurement.seconds - last.measurement.seconds;
    entries_.push_back({.played = last.played + (step > 0 && step <= kLongestStep ? step : kStepAcrossJump),
                        .measurement = measurement});
  }
  if (entries_.size() > kMostEntries) entries_.pop_front();

  clipping_ = exceeds(measurement.clipped, kTooMuchClipping, clipping_);
  const double lost = measurement.before.entropy1 - measurement.after.entropy1;
  losing_entropy_ = !measurement.against_pinned && exceeds(lost, kTooMuchEntropyLost, losing_entropy_);
}

std::string MetricLog::warning() const {
  if (clipping_) return fmt::format("Too strong: {:.1f}% clipped", 100 * entries_.back().measurement.clipped);
  return losing_entropy_ ? "Too strong: entropy is falling" : "";
}

std::string MetricLog::to_csv() const {
  std::string csv =
      "time,entropy1_before,entropy1,entropy2adj_before,entropy2adj,gradient_before,gradient,clipped,"
      "x,y,width,height,before,chain\n";
  for (const auto& [played, row] : entries_) {
    const auto& box = row.region;
    csv += fmt::format("{:.6f},{:.6f},{:.6f},{:.6f},{:.6f},{:.6f},{:.6f},{:.6f},{},{},{}\n", row.seconds,
                       row.before.entropy1, row.after.entropy1, row.before.entropy2adj, row.after.entropy2adj,
                       row.before.gradient, row.after.gradient, row.clipped,
                       box ? fmt::format("{},{},{},{}", box->x, box->y, box->width, box->height) : ",,,",
                       row.against_pinned ? "pinned" : "original", csv_quoted(row.chain));
  }
  return csv;
}

}  // namespace whet::ui
