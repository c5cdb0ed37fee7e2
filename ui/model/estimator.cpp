#include "ui/model/estimator.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/error.h"
#include "pipeline/batch/estimate.h"
#include "ui/model/advice.h"

namespace whet::ui {
namespace {

QString describe_files(const ExportPlan& plan) {
  const auto refused = std::ranges::count_if(plan.files, [](const BatchFile& file) { return !file.problem.empty(); });
  const auto existing = std::ranges::count_if(
      plan.files, [](const BatchFile& file) { return file.problem.empty() && file.found_output; });
  const bool replacing = plan.settings.job.existing == Existing::kReplace;
  std::string text = fmt::format("{} file{}", plan.files.size(), plan.files.size() == 1 ? "" : "s");
  if (existing > 0) text += fmt::format("; {} {}", existing, replacing ? "will be replaced" : "done already");
  if (refused > 0) text += fmt::format("; {} cannot be exported", refused);
  return qt(text);
}

}  // namespace

QString describe_bytes(double bytes) {
  constexpr std::array kUnits{"kB", "MB", "GB", "TB"};
  std::size_t unit = 0;
  double amount = std::max(bytes / 1000, 1.0);
  for (; amount >= 995 && unit + 1 < kUnits.size(); ++unit) amount /= 1000;
  // An estimate has no more than two good digits.
  if (amount >= 100) amount = 10 * std::round(amount / 10);
  return qt(fmt::format("{:.{}f} {}", amount, amount < 9.95 ? 1 : 0, kUnits.at(unit)));
}

QString describe_wait(double seconds) {
  if (seconds < 7.5) return "a few seconds";
  if (seconds < 100) return qt(fmt::format("{:.0f} seconds", 5 * std::round(seconds / 5)));
  if (seconds < 100 * 60) return qt(fmt::format("{:.0f} minutes", seconds / 60));
  return qt(fmt::format("{:.1f} hours", seconds / 3600));
}

Estimator::Estimator(Events& events)
    : events_(events), worker_(events.dispatcher, [&events](const std::string& text) { events.report_error(text); }) {}

void Estimator::start(Planner planner) {
  stop();
  worker_.run([this, planner = std::move(planner), stop = stop_.emplace().get_token()] {
    if (!stop.stop_requested()) estimate(planner, stop);
    return Task();
  });
}

void Estimator::estimate(const Planner& planner, const std::stop_token& stop) {
  Forecast forecast;
  const auto report = [&] {
    events_.dispatcher.post([this, forecast, stop] {
      if (!stop.stop_requested()) improved(forecast);
    });
  };
  try {
    const ExportPlan plan = planner();
    forecast.files = describe_files(plan);
    report();
    estimate_exports(plan.settings, plan.files, stop, [&](const ExportEstimate& whole) {
      forecast.cost = whole.bytes > 0 ? "About " + describe_bytes(whole.bytes) + ", in " + describe_wait(whole.seconds)
                                      : "Nothing to do";
      report();
    });
  } catch (const Error& error) {
    forecast.problem = as_sentence(with_menu_advice({error.what(), error.remedy()}));
    report();
  }
}

}  // namespace whet::ui
