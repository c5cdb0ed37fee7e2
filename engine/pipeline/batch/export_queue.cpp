#include "pipeline/batch/export_queue.h"

#include <algorithm>
#include <random>

#include "core/error.h"
#include "core/memory.h"
#include "core/parallel.h"
#include "core/part_files.h"
#include "core/thread_limit.h"
#include "pipeline/batch/provenance.h"

namespace whet {
namespace {

using Status = FileOutcome::Status;

// Opening and closing a file costs something however small it is.
double work_of(const BatchFile& file) { return static_cast<double>(file.bytes) + 20'000; }

// A guess from the file's size, since its pixels are not known before it is opened: a photograph has some four to the
// byte, and a chain holds several copies of each.
std::int64_t memory_for(const BatchFile& still) {
  constexpr std::int64_t kLeast = std::int64_t{128} << 20;
  return std::max(kLeast, std::min(still.bytes, std::int64_t{1} << 40) * 100);
}

std::int64_t memory_for_stills() {
  static const std::int64_t bytes = std::int64_t{sysconf(_SC_PHYS_PAGES)} * sysconf(_SC_PAGESIZE) / 2;
  return bytes;
}

// With the whole machine to use, a few more fill the time that others spend waiting for the disk.
std::size_t lane_count() {
  const auto cores = static_cast<std::size_t>(thread_count());
  return cores > 1 && cores >= std::thread::hardware_concurrency() ? cores + (cores + 3) / 4 : cores;
}

// Uneven, so that two runs which asked for a file in the same instant do not do so again.
std::chrono::milliseconds pause_before_asking_again() {
  return std::chrono::milliseconds(200 + std::random_device()() % 400);
}

bool is_result_of_another(const BatchFile& file) {
  const std::optional<std::string> source = noted_source(file.output);
  return source && *source != fingerprint_of(file.input).value_or(*source);
}

// Another run notes its source a moment after its result has appeared.
void wait_for_the_note(const std::string& result) {
  for (int tries = 0; tries < 25 && !noted_source(result); ++tries) {
    std::this_thread::sleep_for(std::chrono::milliseconds(20));
  }
}

FileOutcome skip_if_its_own(const BatchFile& file, const char* reason) {
  if (!is_result_of_another(file)) return {.status = Status::kSkipped, .detail = reason};
  return {.status = Status::kFailed,
          .detail = {fmt::format("{}: {} is the result of another file, or of this one before it changed; choose "
                                 "another folder",
                                 file.input, file.output),
                     Remedy::kOverwrite}};
}

}  // namespace

ExportQueue::~ExportQueue() {
  const std::scoped_lock lock(mutex_);
  waiting_.clear();
  for (std::jthread& lane : lanes_) lane.request_stop();
  for (auto& [id, turn] : running_) turn.stop.request_stop();
}

ExportQueue::Id ExportQueue::add(const std::shared_ptr<const BatchSettings>& settings, std::vector<BatchFile> files) {
  const std::scoped_lock lock(mutex_);
  if (counts_.ended == counts_.files) {
    counts_ = {};
    work_ = work_ended_ = 0;
    began_ = Clock::now();
  }
  const Id first = next_id_;
  counts_.files += files.size();
  for (BatchFile& file : files) {
    work_ += work_of(file);
    waiting_.push_back({.id = next_id_++, .settings = settings, .file = std::move(file)});
  }
  while (lanes_.size() < std::min(lane_count(), waiting_.size() + running_.size())) {
    lanes_.emplace_back([this](const std::stop_token& closing) { serve(closing); });
  }
  changed_.notify_all();
  return first;
}

void ExportQueue::cancel(const std::function<bool(Id)>& chosen) {
  std::unique_lock lock(mutex_);
  for (auto& [id, turn] : running_) {
    if (chosen(id)) turn.stop.request_stop();
  }
  const auto tail = std::ranges::stable_partition(waiting_, [&](const Entry& entry) { return !chosen(entry.id); });
  const std::vector<Entry> cancelled(std::make_move_iterator(tail.begin()), std::make_move_iterator(tail.end()));
  waiting_.erase(tail.begin(), tail.end());
  lock.unlock();
  for (const Entry& entry : cancelled) listener_.ended(entry.id, entry.file, {.status = Status::kCancelled});
  lock.lock();
  for (const Entry& entry : cancelled) count(entry.file, Status::kCancelled);
  changed_.notify_all();
}

bool ExportQueue::wait_for(std::chrono::milliseconds patience) {
  std::unique_lock lock(mutex_);
  return changed_.wait_for(lock, patience, [&] { return counts_.ended == counts_.files; });
}

QueueProgress ExportQueue::progress() const {
  const std::scoped_lock lock(mutex_);
  QueueProgress progress = counts_;
  double done = work_ended_;
  for (const auto& [id, turn] : running_) done += turn.work_done;
  if (done <= 0 || work_ <= 0) return progress;
  progress.fraction = std::min(done / work_, 1.0);
  const std::chrono::duration<double> taken = Clock::now() - began_;
  progress.seconds_left = taken.count() * (1 - progress.fraction) / progress.fraction;
  return progress;
}

void ExportQueue::count(const BatchFile& file, Status status) {
  if (status == Status::kCancelled) {
    --counts_.files;
  } else {
    ++counts_.ended;
  }
  if (status == Status::kDone) {
    work_ended_ += work_of(file);
  } else {
    work_ -= work_of(file);
  }
}

std::optional<ExportQueue::Turn> ExportQueue::turn_for_next() const {
  if (waiting_.empty() || waiting_.front().not_before > Clock::now()) return std::nullopt;
  const BatchFile& file = waiting_.front().file;
  Turn next{.memory = memory_for(file)};
  if (running_.empty()) {
    // Decoding and encoding a still take one core, so even a few gain from running side by side.
    const bool has_company = waiting_.size() > 1 && waiting_[1].file.still;
    next.alone = !file.still || !has_company || 2 * next.memory > memory_for_stills();
    return next;
  }
  std::int64_t memory = next.memory;
  for (const auto& [id, turn] : running_) {
    if (turn.alone) return std::nullopt;
    memory += turn.memory;
  }
  return file.still && memory <= memory_for_stills() ? std::optional(next) : std::nullopt;
}

void ExportQueue::serve(const std::stop_token& closing) {
  listener_.thread_began();
  std::unique_lock lock(mutex_);
  while (!closing.stop_requested()) {
    const std::optional<Turn> turn = turn_for_next();
    if (!turn) {
      const auto can_go = [&] { return turn_for_next().has_value(); };
      if (waiting_.empty()) {
        changed_.wait(lock, closing, [&] { return !waiting_.empty(); });
      } else {
        // Nothing announces that a file's pause is over.
        changed_.wait_for(lock, closing, std::chrono::milliseconds(100), can_go);
      }
      continue;
    }
    Entry entry = std::move(waiting_.front());
    waiting_.pop_front();
    running_.emplace(entry.id, *turn);
    lock.unlock();
    std::optional<FileOutcome> outcome = attempt(entry, *turn);
    constexpr Id kFilesBetweenReleases = 128;
    if ((entry.id + 1) % kFilesBetweenReleases == 0) release_free_memory();
    lock.lock();
    if (!outcome && turn->stop.stop_requested()) outcome = FileOutcome{.status = Status::kCancelled};
    const Id id = entry.id;
    if (outcome) {
      lock.unlock();
      listener_.ended(id, entry.file, *outcome);
      lock.lock();
      count(entry.file, outcome->status);
    } else {
      entry.not_before = Clock::now() + pause_before_asking_again();
      waiting_.push_back(std::move(entry));
    }
    running_.erase(id);
    changed_.notify_all();
  }
}

std::optional<FileOutcome> ExportQueue::attempt(const Entry& entry, const Turn& turn) {
  const auto failed = [](Message cause) { return FileOutcome{.status = Status::kFailed, .detail = std::move(cause)}; };
  if (!entry.file.problem.empty()) return failed(entry.file.problem);
  try {
    prepare_folder(entry.file.output);
    const std::optional<Descriptor> ours = claim(entry.file);
    if (std::optional<FileOutcome> reason = reason_to_leave(entry)) return reason;
    try {
      return ours ? std::optional(export_file(entry, turn)) : std::nullopt;
    } catch (const Error& error) {
      // The name may have been taken while this result was being made.
      if (error.remedy() != Remedy::kOverwrite) throw;
      return reason_to_leave(entry).value_or(failed({error.what(), error.remedy()}));
    }
  } catch (const Cancelled&) {
    return FileOutcome{.status = Status::kCancelled};
  } catch (const Error& error) {
    return failed({error.what(), error.remedy()});
  } catch (const std::bad_alloc&) {
    return failed(entry.file.input + ": out of memory; close other programs, or use fewer threads");
  } catch (const std::exception& error) {
    return failed(entry.file.input + ": " + error.what());
  }
}

std::optional<FileOutcome> ExportQueue::reason_to_leave(const Entry& entry) const {
  const BatchFile& file = entry.file;
  const std::optional<FileStamp> output = stamp_of(file.output);
  if (!output) return std::nullopt;
  if (output->modified == file.found_output) {
    if (entry.settings->job.existing == Existing::kReplace) return std::nullopt;
    return skip_if_its_own(file, "the result exists already");
  }
  if (std::unique_lock lock(mutex_); !results_.contains(output->identity)) {
    lock.unlock();
    wait_for_the_note(file.output);
    return skip_if_its_own(file, "the result was made elsewhere meanwhile");
  }
  return FileOutcome{.status = Status::kFailed,
                     .detail = fmt::format("{}: {} is already the result of another export; choose another name",
                                           file.input, file.output)};
}

FileOutcome ExportQueue::export_file(const Entry& entry, const Turn& turn) {
  const ThreadLimit limit(turn.alone ? thread_count() : 1);
  listener_.progressed(entry.id, {});
  FileOutcome outcome;
  ExportJob job = job_for(*entry.settings, entry.file, turn.stop.get_token());
  if (!entry.file.found_output) job.existing = Existing::kKeep;
  job.source.warn = [&](const Message& warning) {
    const std::scoped_lock lock(mutex_);
    outcome.warnings.push_back(warning);
  };
  job.progress = [&](const Progress& progress) {
    listener_.progressed(entry.id, progress);
    const std::scoped_lock lock(mutex_);
    if (progress.refit == 0) running_.at(entry.id).work_done = progress.fraction.value_or(0) * work_of(entry.file);
  };
  const std::optional<std::string> source = fingerprint_of(entry.file.input);
  if (entry.file.found_output && is_result_of_another(entry.file)) {
    job.source.warn(fmt::format("{} was the result of another file, or of this one before it changed", job.output));
  }
  outcome.frames = run_export(job);
  if (source) note_source(job.output, *source);
  if (const std::optional<FileStamp> result = stamp_of(job.output)) {
    const std::scoped_lock lock(mutex_);
    results_.insert(result->identity);
  }
  return outcome;
}

void ExportQueue::prepare_folder(const std::string& output) {
  const std::filesystem::path folder = std::filesystem::absolute(output).parent_path();
  std::error_code failure;
  std::filesystem::create_directories(folder, failure);
  if (failure) throw_write_error(folder.string(), failure.value());
  std::unique_lock lock(mutex_);
  if (!swept_folders_.insert(folder.string()).second) return;
  lock.unlock();
  remove_abandoned_part_files(folder);
}

}  // namespace whet
