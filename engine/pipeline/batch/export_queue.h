// Exports many files in the background, for a batch and for the window alike. Clips take their turns, each with all
// the cores; small stills run side by side, one to a core. One file's failure is no other's.
#pragma once

#include <chrono>
#include <condition_variable>
#include <deque>
#include <functional>
#include <map>
#include <memory>
#include <memory_resource>
#include <mutex>
#include <set>
#include <thread>

#include "pipeline/batch/file_export.h"
#include "pipeline/file_stamp.h"

namespace whet {

struct FileOutcome {
  enum class Status : std::uint8_t { kDone, kSkipped, kFailed, kCancelled };

  Status status = Status::kDone;
  Message detail = "";  // why it was skipped, or failed
  std::int64_t frames = 0;
  std::vector<Message> warnings;
};

// Of the files added since the queue was last idle. Cancelled ones do not count.
struct QueueProgress {
  std::size_t files = 0;
  std::size_t ended = 0;
  double fraction = 0;  // of the work, where a file weighs by its size, and one that is skipped or fails weighs nothing
  std::optional<double> seconds_left;
};

class ExportQueue {
 public:
  using Id = std::size_t;

  // They are called on the queue's threads, several at once. Every file that is added ends once.
  struct Listener {
    std::function<void()> thread_began = [] {};
    std::function<void(Id, const Progress&)> progressed = [](Id, const Progress&) {};  // first with no frames
    std::function<void(Id, const BatchFile&, const FileOutcome&)> ended;
  };

  explicit ExportQueue(Listener listener) : listener_(std::move(listener)) {}
  // Abandons what has not ended. That leaves no file, and waiting ones are not reported.
  ~ExportQueue();

  // The files are numbered on from the id that it returns. Their folders are made if need be.
  Id add(const std::shared_ptr<const BatchSettings>& settings, std::vector<BatchFile> files);
  // A file that is still waiting ends at once, on the caller's thread.
  void cancel(const std::function<bool(Id)>& chosen);

  // False if some file has still not ended after that time.
  bool wait_for(std::chrono::milliseconds patience);
  QueueProgress progress() const;

 private:
  using Clock = std::chrono::steady_clock;

  struct Entry {
    Id id = 0;
    std::shared_ptr<const BatchSettings> settings;
    BatchFile file;
    Clock::time_point not_before;  // another run has it
  };

  struct Turn {
    bool alone = false;  // and so with every core
    std::int64_t memory = 0;
    double work_done = 0;
    std::stop_source stop;
  };

  void serve(const std::stop_token& closing);
  std::optional<Turn> turn_for_next() const;
  // Nothing if another run has the file.
  std::optional<FileOutcome> attempt(const Entry& entry, const Turn& turn);
  std::optional<FileOutcome> reason_to_leave(const Entry& entry) const;
  FileOutcome export_file(const Entry& entry, const Turn& turn);
  void prepare_folder(const std::string& output);
  void count(const BatchFile& file, FileOutcome::Status status);

  Listener listener_;
  mutable std::mutex mutex_;
  std::condition_variable_any changed_;
  Id next_id_ = 0;
  std::deque<Entry> waiting_;
  std::map<Id, Turn> running_;
  // Small blocks that lived on among each export's large ones would keep those from being used again.
  std::pmr::monotonic_buffer_resource lasting_memory_;
  std::pmr::set<FileIdentity> results_{&lasting_memory_};
  std::set<std::string> swept_folders_;

  QueueProgress counts_;
  double work_ = 0;
  double work_ended_ = 0;
  Clock::time_point began_;

  std::vector<std::jthread> lanes_;
};

}  // namespace whet
