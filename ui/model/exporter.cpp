#include "ui/model/exporter.h"

#include <sys/resource.h>
#include <unistd.h>

#include <chrono>
#include <utility>

#include "core/error.h"
#include "core/timecode.h"
#include "ui/model/advice.h"

namespace whet::ui {

void Exporter::start(ExportJob job) {
  if (running_) return;
  running_ = true;
  progress_ = {};
  elapsed_.start();
  thread_ = std::jthread([this, job = std::move(job)](const std::stop_token& stop) mutable {
    // The preview comes first. On Linux this lowers only this thread, and those that it starts.
    ::setpriority(PRIO_PROCESS, ::gettid(), 10);
    job.source.stop = stop;
    events_.dispatcher.post([this, report = run(std::move(job))] {
      running_ = false;
      report();
      events_.changed();
    });
  });
  events_.changed();
}

Task Exporter::run(ExportJob job) {
  using Clock = std::chrono::steady_clock;
  job.source.warn = [this](const Message& warning) {
    events_.dispatcher.post([this, text = with_menu_advice(warning)] {
      events_.notice({.kind = Notice::Kind::kWarning, .text = qt(text)});
    });
  };
  job.progress = [this, next = Clock::now()](const Progress& progress) mutable {
    if (Clock::now() < next && !progress.finishing) return;
    next = Clock::now() + std::chrono::milliseconds(200);
    events_.dispatcher.post([this, progress] {
      progress_ = progress;
      events_.changed();
    });
  };
  const auto failed = [this](const std::string& message) -> Task {
    return [this, message] { events_.report_error("The export failed: " + message); };
  };
  try {
    run_export(job);
    return [this, path = job.output] { events_.report_saved("Exported", path); };
  } catch (const Cancelled&) {
    return [this] { events_.notice({.text = "The export was cancelled. No file was changed."}); };
  } catch (const Error& error) {
    return failed(with_menu_advice({error.what(), error.remedy()}));
  } catch (const std::exception& error) {
    return failed(error.what());
  }
}

QString Exporter::describe_progress() const {
  if (progress_.finishing) return "Exporting: finishing the file";
  const double done = progress_.fraction.value_or(0);
  if (done <= 0) return qt(fmt::format("Exporting: {} frames", progress_.frames));
  const double left = static_cast<double>(elapsed_.elapsed()) / 1000 * (1 - done) / done;
  return qt(fmt::format("Exporting: {:.0f}%, {} left", 100 * done, format_time(left, 0)));
}

}  // namespace whet::ui
