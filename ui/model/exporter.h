// The window's queue of exports, which run in the background and outlast the window.
#pragma once

#include <QTimer>
#include <filesystem>
#include <map>
#include <span>

#include "pipeline/batch/export_queue.h"
#include "ui/model/events.h"
#include "ui/model/export_task.h"

namespace whet::ui {

class QueueStore;

class Exporter {
 public:
  // What earlier windows left in `folder` comes back paused.
  Exporter(Events& events, const std::filesystem::path& folder);
  Exporter(const Exporter&) = delete;
  Exporter& operator=(const Exporter&) = delete;
  // Stops the exports, which then leave no file behind, and keeps them for the next window.
  ~Exporter() { save(); }

  void add(ExportPlan plan);
  // These take places in tasks(), and pass over those that they do not suit.
  void cancel(std::span<const std::size_t> places);
  void retry(std::span<const std::size_t> places);
  void cancel_all() { cancel(places_where(&ExportTask::unfinished)); }
  void resume();
  void clear_finished();

  const std::vector<ExportTask>& tasks() const { return tasks_; }
  std::vector<std::size_t> places_where(const std::function<bool(const ExportTask&)>& holds) const;
  bool running() const { return !active_.empty(); }
  // Of all that was added since the queue was last idle.
  double fraction() const { return queue_.progress().fraction; }
  // Such as "Exporting 2 of 5: 42%, 00:12 left".
  QString describe_progress() const;

  Signal<> listed;  // tasks were added or removed
  Signal<> view_wanted;

 private:
  ExportQueue::Listener listener();
  void take_leftovers(std::vector<ExportTask> leftovers);
  void submit(std::span<const std::size_t> places);
  void note_end(ExportQueue::Id id, const FileOutcome& outcome);
  void report_one(const ExportTask& task) const;
  void report_many() const;
  void announce();
  void save();

  Events& events_;
  std::shared_ptr<QueueStore> store_;
  bool has_leftovers_in_ = false;  // saving before that would lose them
  std::vector<ExportTask> tasks_;
  std::map<ExportQueue::Id, std::size_t> active_;
  int ended_ = 0;  // since the queue was last idle
  QTimer announce_soon_;
  QTimer save_soon_;
  ExportQueue queue_{listener()};
};

}  // namespace whet::ui
