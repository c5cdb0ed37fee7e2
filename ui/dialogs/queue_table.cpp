#include "ui/dialogs/queue_table.h"

#include <fmt/core.h>

#include <QFileInfo>
#include <QHeaderView>
#include <QStyledItemDelegate>

#include "ui/base/widgets.h"

namespace whet::ui {
namespace {

enum QueueColumn : std::uint8_t { kNameColumn, kBarColumn, kStateColumn, kQueueColumns };

QString describe_state(const ExportTask& task) {
  constexpr std::array kWords{"Done", "Skipped", "Failed", "Cancelled", "Unfinished", "Waiting", "Starting"};
  const Progress& progress = task.progress;
  if (task.state == ExportTask::State::kRunning && progress.frames > 0) {
    if (progress.refit > 0) return qt(fmt::format("Fitting the size: {:.0f}%", 100 * progress.fraction.value_or(0)));
    if (progress.finishing) return "Finishing the file";
    return qt(progress.fraction ? fmt::format("{:.0f}%", 100 * *progress.fraction)
                                : fmt::format("{} frames", progress.frames));
  }
  const QString word = kWords.at(static_cast<std::size_t>(task.state));
  // The row names the file already.
  const QString detail = task.detail.section('\n', 0, 0).remove(qt(task.file.input) + ": ");
  return detail.isEmpty() ? word : word + ": " + detail;
}

QColor ink_for(const ExportTask& task) {
  if (task.state == ExportTask::State::kFailed) return colour::kDanger;
  if (task.state == ExportTask::State::kDone) return task.detail.isEmpty() ? colour::kText : colour::kWarning;
  return task.state == ExportTask::State::kRunning ? colour::kText : colour::kQuietText;
}

class QueueTable : public QAbstractTableModel {
 public:
  QueueTable(Events& events, Exporter& exporter, QObject* parent)
      : QAbstractTableModel(parent), tasks_(exporter.tasks()) {
    exporter.listed.connect(this, [this] {
      beginResetModel();
      endResetModel();
    });
    events.changed.connect(this, [this] {
      if (!tasks_.empty()) Q_EMIT dataChanged(index(0, kBarColumn), index(rowCount({}) - 1, kStateColumn));
    });
  }

  int rowCount(const QModelIndex& parent) const override {
    return parent.isValid() ? 0 : static_cast<int>(tasks_.size());
  }
  int columnCount(const QModelIndex& /*parent*/) const override { return kQueueColumns; }

  QVariant data(const QModelIndex& cell, int role) const override {
    const ExportTask& task = tasks_.at(cell.row());
    if (role == Qt::ToolTipRole) return as_tooltip(qt(task.file.input) + "\n→ " + qt(task.file.output));
    if (role == Qt::DisplayRole && cell.column() == kNameColumn) return QFileInfo(qt(task.file.input)).fileName();
    if (cell.column() == kStateColumn) {
      if (role == Qt::DisplayRole) return describe_state(task);
      if (role == Qt::ForegroundRole) return ink_for(task);
    }
    if (role != Qt::UserRole) return {};
    if (task.state == ExportTask::State::kDone) return 1.0;
    return task.state == ExportTask::State::kRunning ? task.progress.fraction.value_or(0) : 0.0;
  }

 private:
  const std::vector<ExportTask>& tasks_;
};

class QueueRowPainter : public QStyledItemDelegate {
 public:
  using QStyledItemDelegate::QStyledItemDelegate;

  QSize sizeHint(const QStyleOptionViewItem& option, const QModelIndex& cell) const override {
    return QStyledItemDelegate::sizeHint(option, cell).expandedTo({0, option.fontMetrics.height() + 12});
  }

  void paint(QPainter* painter, const QStyleOptionViewItem& option, const QModelIndex& cell) const override {
    QStyleOptionViewItem elided = option;
    if (cell.column() == kNameColumn) elided.textElideMode = Qt::ElideMiddle;
    QStyledItemDelegate::paint(painter, elided, cell);
    if (cell.column() != kBarColumn) return;
    QRectF bar(option.rect.left() + 8, option.rect.center().y() - 2, option.rect.width() - 16, 6);
    draw_rounded(*painter, bar, colour::kControl, Qt::transparent, 3);
    bar.setWidth(bar.width() * cell.data(Qt::UserRole).toDouble());
    if (bar.width() >= 1) draw_rounded(*painter, bar, colour::kAccent, Qt::transparent, 3);
  }
};

}  // namespace

void show_queue_in(QTreeView& view, Events& events, Exporter& exporter) {
  view.setModel(new QueueTable(events, exporter, &view));
  view.setItemDelegate(new QueueRowPainter(&view));
  view.header()->resizeSection(kNameColumn, 220);
  view.header()->resizeSection(kBarColumn, 110);
}

}  // namespace whet::ui
