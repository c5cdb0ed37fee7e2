#include "ui/model/plot_saver.h"

#include <algorithm>
#include <chrono>
#include <cmath>

#include "core/error.h"
#include "core/input_guard.h"
#include "pipeline/metric_plot.h"

namespace whet::ui {
namespace {

constexpr const char* kPlotTopic = "plot";

}  // namespace

// Between the marks, or else as many seconds around the picture as the live plots have.
FrameRange PlotSaver::range() const {
  const Marks& marks = timeline_.marks();
  FrameRange range{.start = marks.in, .end = marks.out};
  if (marks == Marks()) {
    const double latest = std::max(session_.info().duration.value_or(HUGE_VAL) - Curves::kSeconds, 0.0);
    range.start = std::clamp(session_.position() - Curves::kSeconds / 2.0, 0.0, latest);
    range.end = range.start + Curves::kSeconds;
  }
  // Where a followed region was at other times is not known.
  if (region_.following() && session_.position() < range.end.value_or(HUGE_VAL)) range.start = session_.position();
  return range;
}

CompareJob PlotSaver::job_for(const std::string& path) const {
  const Processing& shown = filtering_.processing();
  CompareJob job{.measuring = {.input = session_.input(),
                               .source = session_.source_options(),
                               .range = range(),
                               .backend = shown.backend,
                               .region = region_.rect(),
                               .track = region_.following()},
                 .plot = path,
                 .existing = Existing::kReplace};
  const auto add = [&](const std::string& name, const Chain& chain) {
    job.rivals.push_back({.name = name, .chain = shaped_like(chain, shown.chain)});
  };
  for (const auto& [name, chain] : shown.grid) add(name, chain);
  if (shown.grid.empty() && shown.pinned) add(shown.names.baseline, *shown.pinned);
  if (shown.grid.empty()) add(shown.names.result, shown.chain);
  return job;
}

void PlotSaver::measure(CompareJob job, const std::stop_token& stop) {
  using Clock = std::chrono::steady_clock;
  job.measuring.source.stop = stop;
  job.measuring.progress = [this, next = Clock::now()](const Progress& progress) mutable {
    if (Clock::now() < next) return;
    next = Clock::now() + std::chrono::seconds(2);
    events_.dispatcher.post([this, percent = static_cast<int>(100 * progress.fraction.value_or(0))] {
      events_.notice({.text = QString("Measuring the clip for the plots: %1%").arg(percent),
                      .topic = kPlotTopic,
                      .remedy_name = "Cancel",
                      .remedy = [this] { thread_.request_stop(); }});
    });
  };
  Task conclude = [this, path = *job.plot] { events_.report_saved("Saved", path); };
  try {
    compare_chains(job);
  } catch (const Cancelled&) {
    conclude = nullptr;
  } catch (const std::exception& error) {
    conclude = [this, message = std::string(error.what())] { events_.report_error(message); };
  }
  events_.dispatcher.post([this, conclude] {
    measuring_ = false;
    events_.notice({.topic = kPlotTopic});
    if (conclude) conclude();
  });
}

void PlotSaver::save(const std::string& path) {
  if (measuring_) {
    events_.notice(
        {.kind = Notice::Kind::kWarning, .text = "The last plots are still being made. Try again after that."});
  } else if (session_.has_timeline()) {
    measuring_ = true;
    thread_ = std::jthread([this, job = job_for(path)](const std::stop_token& stop) { measure(job, stop); });
  } else {
    events_.worker.run([&events = events_, log = log_, input = session_.input(), path,
                        title = plot_title(session_.info(), region_.rect())]() -> Task {
      refuse_to_replace_input(input, path);
      if (log.entries().empty()) throw Error("nothing has been measured yet, so there is nothing to plot");
      write_file_atomically(path, log.to_svg(title), Existing::kReplace);
      return [&events, path] { events.report_saved("Saved", path); };
    });
  }
}

}  // namespace whet::ui
