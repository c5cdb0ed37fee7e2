// Keeps unfinished exports on the disk. Each window writes a file of its own, and takes over those of windows that
// have gone, so several can be open at once.
#pragma once

#include <QDir>
#include <QLockFile>
#include <list>
#include <span>

#include "ui/model/export_task.h"

namespace whet::ui {

// It reads and writes files, so it belongs on a worker.
class QueueStore {
 public:
  struct Leftovers {
    std::vector<ExportTask> tasks;
    QStringList problems;  // of files that could not be read, and are left alone
  };

  explicit QueueStore(const QString& folder) : folder_(folder) {}

  Leftovers take_over();
  // These replace all that it holds. Throws Error.
  void save(std::span<const ExportTask> unfinished);

 private:
  struct HeldFile {
    explicit HeldFile(const QString& file) : path(file), lock(file + ".lock") { lock.setStaleLockTime(0); }

    QString path;
    QLockFile lock;
  };

  QDir folder_;
  std::list<HeldFile> held_;  // the first is the one that is written
};

}  // namespace whet::ui
