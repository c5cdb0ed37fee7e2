#include "ui/model/queue_store.h"

#include <QUuid>

#include "core/error.h"
#include "ui/base/strings.h"
#include "ui/model/queue_format.h"

namespace whet::ui {
namespace {

std::vector<ExportTask> read_queue(const QString& path) {
  QFile file(path);
  if (!file.open(QIODevice::ReadOnly)) throw Error("{}", file.errorString().toStdString());
  const QByteArray text = file.readAll();
  if (file.error() != QFile::NoError) throw Error("{}", file.errorString().toStdString());
  return parse_queue(text);
}

}  // namespace

QueueStore::Leftovers QueueStore::take_over() {
  Leftovers found;
  for (const QFileInfo& file : folder_.entryInfoList({"*.json"}, QDir::Files, QDir::Time | QDir::Reversed)) {
    if (!held_.emplace_back(file.filePath()).lock.tryLock()) {
      held_.pop_back();
      continue;
    }
    try {
      std::ranges::move(read_queue(file.filePath()), std::back_inserter(found.tasks));
    } catch (const Error& error) {
      held_.pop_back();
      found.problems << "The unfinished exports in " + file.filePath() + " cannot be resumed: " + qt(error.what()) +
                            ". Mend the file, or delete it if you no longer want them.";
    }
  }
  return found;
}

void QueueStore::save(std::span<const ExportTask> unfinished) {
  if (!unfinished.empty()) {
    if (held_.empty()) {
      folder_.mkpath(".");
      // If the folder cannot be written, the write says why.
      held_.emplace_back(folder_.filePath(QUuid::createUuid().toString(QUuid::Id128) + ".json")).lock.tryLock();
    }
    write_file_atomically(held_.front().path.toStdString(), format_queue(unfinished).toStdString(), Existing::kReplace);
  }
  for (; held_.size() > (unfinished.empty() ? 0 : 1); held_.pop_back()) QFile::remove(held_.back().path);
}

}  // namespace whet::ui
