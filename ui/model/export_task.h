// One file in the window's queue.
#pragma once

#include <QString>
#include <cstdint>
#include <memory>

#include "pipeline/batch/file_export.h"

namespace whet::ui {

struct ExportTask {
  // A paused one was unfinished when an earlier window closed.
  enum class State : std::uint8_t { kDone, kSkipped, kFailed, kCancelled, kPaused, kWaiting, kRunning };

  std::shared_ptr<const BatchSettings> settings;
  BatchFile file;
  State state = State::kPaused;
  Progress progress;
  QString detail;  // why it failed or was skipped, and its warnings

  bool unfinished() const { return state >= State::kPaused; }
  bool can_retry() const { return state == State::kFailed || state == State::kCancelled || state == State::kPaused; }
};

// Files that are exported alike.
struct ExportPlan {
  BatchSettings settings;
  std::vector<BatchFile> files;
};

}  // namespace whet::ui
