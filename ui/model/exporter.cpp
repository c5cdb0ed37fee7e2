#include "ui/model/exporter.h"

#include <fmt/core.h>
#include <sys/resource.h>
#include <unistd.h>

#include <set>
#include <utility>

#include "core/timecode.h"
#include "ui/model/advice.h"
#include "ui/model/queue_store.h"

namespace whet::ui {
namespace {

using TaskState = ExportTask::State;

TaskState state_after(FileOutcome::Status status) {
  constexpr std::array kStates{TaskState::kDone, TaskState::kSkipped, TaskState::kFailed, TaskState::kCancelled};
  return kStates.at(static_cast<std::size_t>(status));
}

void start_unless_running(QTimer& timer) {
  if (!timer.isActive()) timer.start();
}

}  // namespace

Exporter::Exporter(Events& events, const std::filesystem::path& folder)
    : events_(events), store_(std::make_shared<QueueStore>(qt(folder.string()))) {
  // A folder of small stills ends hundreds of files a second.
  announce_soon_.setSingleShot(true);
  announce_soon_.setInterval(200);
  QObject::connect(&announce_soon_, &QTimer::timeout, &announce_soon_, [this] { events_.changed(); });
  save_soon_.setSingleShot(true);
  save_soon_.setInterval(2000);
  QObject::connect(&save_soon_, &QTimer::timeout, &save_soon_, [this] { save(); });

  events.worker.run([this, store = store_]() -> Task {
    return [this, found = store->take_over()] {
      for (const QString& problem : found.problems) events_.notice({.kind = Notice::Kind::kWarning, .text = problem});
      take_leftovers(found.tasks);
    };
  });
}

ExportQueue::Listener Exporter::listener() {
  const auto progressed = [this](ExportQueue::Id id, const Progress& progress) {
    events_.dispatcher.post([this, id, progress] {
      ExportTask& task = tasks_.at(active_.at(id));
      if (task.state == TaskState::kWaiting) task.state = TaskState::kRunning;
      task.progress = progress;
      start_unless_running(announce_soon_);
    });
  };
  const auto ended = [this](ExportQueue::Id id, const BatchFile& /*file*/, const FileOutcome& outcome) {
    events_.dispatcher.post([this, id, outcome] { note_end(id, outcome); });
  };
  // The preview comes first. On Linux this lowers only this thread, and those that it starts.
  return {
      .thread_began = [] { ::setpriority(PRIO_PROCESS, ::gettid(), 10); }, .progressed = progressed, .ended = ended};
}

void Exporter::take_leftovers(std::vector<ExportTask> leftovers) {
  has_leftovers_in_ = true;
  if (!tasks_.empty()) start_unless_running(save_soon_);
  if (leftovers.empty()) return;
  const std::size_t count = leftovers.size();
  std::ranges::move(leftovers, std::back_inserter(tasks_));
  listed();
  events_.changed();
  events_.notice({.kind = Notice::Kind::kWarning,
                  .text = count == 1 ? "An export was unfinished when Whet last closed."
                                     : qt(fmt::format("{} exports were unfinished when Whet last closed.", count)),
                  .topic = "queue",
                  .remedy_name = "Resume",
                  .remedy = [this] { resume(); }});
}

void Exporter::add(ExportPlan plan) {
  const auto settings = std::make_shared<const BatchSettings>(std::move(plan.settings));
  std::vector<std::size_t> places;
  for (BatchFile& file : plan.files) {
    places.push_back(tasks_.size());
    tasks_.push_back({.settings = settings, .file = std::move(file)});
  }
  submit(places);
  listed();
  announce();
}

void Exporter::submit(std::span<const std::size_t> places) {
  for (auto next = places.begin(); next != places.end();) {
    const std::shared_ptr<const BatchSettings> settings = tasks_[*next].settings;
    auto first = next;
    std::vector<BatchFile> files;
    for (; next != places.end() && tasks_[*next].settings == settings; ++next) {
      files.push_back(tasks_[*next].file);
      tasks_[*next] = {.settings = settings, .file = files.back(), .state = TaskState::kWaiting};
    }
    for (ExportQueue::Id id = queue_.add(settings, std::move(files)); first != next; ++first) active_[id++] = *first;
  }
}

void Exporter::cancel(std::span<const std::size_t> places) {
  for (const std::size_t place : places) {
    if (tasks_.at(place).unfinished()) tasks_[place].state = TaskState::kCancelled;
  }
  queue_.cancel([&](ExportQueue::Id id) {
    // The queue still holds a file for a moment after it has ended.
    const auto entry = active_.find(id);
    return entry != active_.end() && tasks_[entry->second].state == TaskState::kCancelled;
  });
  announce();
}

void Exporter::retry(std::span<const std::size_t> places) {
  std::set<std::size_t> stopping;
  for (const auto& [id, place] : active_) stopping.insert(place);
  std::vector<std::size_t> stopped;
  std::ranges::copy_if(places, std::back_inserter(stopped),
                       [&](std::size_t place) { return tasks_.at(place).can_retry() && !stopping.contains(place); });
  submit(stopped);
  events_.notice({.topic = "queue"});
  announce();
}

void Exporter::resume() {
  retry(places_where([](const ExportTask& task) { return task.state == TaskState::kPaused; }));
}

void Exporter::clear_finished() {
  std::map<std::size_t, std::size_t*> links;
  for (auto& [id, place] : active_) links[place] = &place;
  std::vector<ExportTask> kept;
  for (std::size_t place = 0; place < tasks_.size(); ++place) {
    const auto link = links.find(place);
    if (link != links.end()) *link->second = kept.size();
    if (link != links.end() || tasks_[place].unfinished()) kept.push_back(std::move(tasks_[place]));
  }
  tasks_ = std::move(kept);
  listed();
  events_.changed();
}

std::vector<std::size_t> Exporter::places_where(const std::function<bool(const ExportTask&)>& holds) const {
  std::vector<std::size_t> places;
  for (std::size_t place = 0; place < tasks_.size(); ++place) {
    if (holds(tasks_[place])) places.push_back(place);
  }
  return places;
}

void Exporter::note_end(ExportQueue::Id id, const FileOutcome& outcome) {
  ExportTask& task = tasks_.at(active_.extract(id).mapped());
  task.state = state_after(outcome.status);
  QStringList details{qt(with_menu_advice(outcome.detail))};
  for (const Message& warning : outcome.warnings) details << qt(with_menu_advice(warning));
  details.removeAll("");
  task.detail = details.join('\n');
  ++ended_;
  if (running()) {
    start_unless_running(announce_soon_);
    start_unless_running(save_soon_);
    return;
  }
  if (ended_ == 1) {
    report_one(task);
  } else {
    report_many();
  }
  ended_ = 0;
  announce();
}

void Exporter::report_one(const ExportTask& task) const {
  if (task.state == TaskState::kDone) {
    if (!task.detail.isEmpty()) events_.notice({.kind = Notice::Kind::kWarning, .text = task.detail});
    events_.report_saved("Exported", task.file.output);
  } else if (task.state == TaskState::kCancelled) {
    events_.notice({.text = "The export was cancelled. No file was changed.", .topic = "queue"});
  } else {
    const bool failed = task.state == TaskState::kFailed;
    events_.notice({.kind = failed ? Notice::Kind::kError : Notice::Kind::kWarning,
                    .text = (failed ? "The export failed: " : "The export was skipped: ") + task.detail,
                    .topic = "queue"});
  }
}

void Exporter::report_many() const {
  constexpr std::array kWords{"done", "skipped", "failed", "cancelled"};
  // Of the whole list, which is what the queue shows.
  std::map<TaskState, int> ended;
  for (const ExportTask& task : tasks_) {
    if (task.state <= TaskState::kCancelled) ++ended[task.state];
  }
  QStringList counts;
  for (const auto& [state, count] : ended) {
    counts << qt(fmt::format("{} {}", count, kWords.at(static_cast<std::size_t>(state))));
  }
  events_.notice({.kind = ended.contains(TaskState::kFailed) ? Notice::Kind::kError : Notice::Kind::kNews,
                  .text = "The exports have ended: " + counts.join(", ") + ".",
                  .topic = "queue",
                  .remedy_name = "Show the queue",
                  .remedy = [this] { view_wanted(); }});
}

QString Exporter::describe_progress() const {
  if (!running()) {
    const auto paused = std::ranges::count(tasks_, TaskState::kPaused, &ExportTask::state);
    return paused > 0 ? qt(fmt::format("{} unfinished export{}", paused, paused > 1 ? "s" : "")) : QString();
  }
  const QueueProgress all = queue_.progress();
  const Progress& first = tasks_.at(active_.begin()->second).progress;
  std::string text = "Exporting";
  if (all.files > 1) text += fmt::format(" {} of {}", std::min(all.ended + 1, all.files), all.files);
  if (first.refit > 0 && active_.size() == 1)
    return qt(fmt::format("{}: fitting the size, attempt {}", text, first.refit));
  if (first.finishing && active_.size() == 1) return qt(text + ": finishing the file");
  if (!all.seconds_left) return qt(first.frames > 0 ? fmt::format("{}: {} frames", text, first.frames) : text);
  return qt(fmt::format("{}: {:.0f}%, {} left", text, 100 * all.fraction, format_time(*all.seconds_left, 0)));
}

void Exporter::announce() {
  save();
  events_.changed();
}

void Exporter::save() {
  save_soon_.stop();
  if (!has_leftovers_in_) return;
  std::vector<ExportTask> unfinished;
  std::ranges::copy_if(tasks_, std::back_inserter(unfinished),
                       [](const ExportTask& task) { return task.unfinished() && task.file.problem.empty(); });
  events_.worker.run([store = store_, unfinished = std::move(unfinished)] {
    store->save(unfinished);
    return Task();
  });
}

}  // namespace whet::ui
