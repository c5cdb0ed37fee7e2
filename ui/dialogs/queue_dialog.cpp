#include "ui/dialogs/queue_dialog.h"

#include <QDesktopServices>
#include <QFileInfo>
#include <QUrl>
#include <QVBoxLayout>
#include <algorithm>

#include "ui/dialogs/queue_table.h"

namespace whet::ui {

QueueDialog::QueueDialog(Events& events, Exporter& exporter, const Actions& actions, QWidget* parent)
    : QDialog(parent), exporter_(exporter) {
  setWindowTitle("Export queue");
  list_->setAccessibleName("Exports");
  list_->setRootIsDecorated(false);
  list_->setUniformRowHeights(true);
  list_->setAllColumnsShowFocus(true);
  list_->setFrameShape(QFrame::NoFrame);
  list_->setHeaderHidden(true);
  list_->setSelectionMode(QAbstractItemView::ExtendedSelection);
  show_queue_in(*list_, events, exporter);
  detail_->setAccessibleName("Detail");
  detail_->setWordWrap(true);
  detail_->setTextInteractionFlags(Qt::TextSelectableByMouse);
  detail_->setFocusPolicy(Qt::NoFocus);
  detail_->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);

  auto* column = new QVBoxLayout(this);
  column->setContentsMargins(14, 14, 14, 12);
  column->setSpacing(10);
  column->addWidget(list_, 1);
  column->addWidget(detail_);
  column->addLayout(make_buttons(actions));
  resize(room_for(*this, {680, 380}));

  connect(list_->selectionModel(), &QItemSelectionModel::selectionChanged, this, [this] { refresh(); });
  events.changed.connect(this, [this] {
    if (isVisible()) refresh();
  });
}

QLayout* QueueDialog::make_buttons(const Actions& actions) {
  auto* row = new QHBoxLayout;
  row->setSpacing(6);
  const auto add = [&](const QString& text, std::function<void()> clicked) {
    QPushButton* button = make_button(text, std::move(clicked));
    button->setAutoDefault(false);
    row->addWidget(button);
    return button;
  };
  QPushButton* more = add("&Add", nullptr);
  more->setMenu(new QMenu(more));
  more->menu()->addActions({actions["export-files"], actions["export-folder"]});
  folder_ = add("&Open folder", [this] { open_folder(); });
  row->addStretch();
  retry_ = add({}, [this] { exporter_.retry(chosen(&ExportTask::can_retry)); });
  cancel_ = add({}, [this] { exporter_.cancel(chosen(&ExportTask::unfinished)); });
  clear_ = add("C&lear finished", [this] { exporter_.clear_finished(); });
  add("Clos&e", [this] { close(); });
  return row;
}

std::vector<std::size_t> QueueDialog::selected() const {
  std::vector<std::size_t> places;
  for (const QItemSelectionRange& range : list_->selectionModel()->selection()) {
    for (int row = range.top(); row <= range.bottom(); ++row) places.push_back(row);
  }
  std::ranges::sort(places);
  return places;
}

std::vector<std::size_t> QueueDialog::chosen(bool (ExportTask::*suits)() const) const {
  std::vector<std::size_t> places = selected();
  if (places.empty()) return exporter_.places_where(suits);
  std::erase_if(places, [&](std::size_t place) { return !(exporter_.tasks().at(place).*suits)(); });
  return places;
}

void QueueDialog::open_folder() const {
  const std::vector<std::size_t> places = selected();
  const ExportTask& task = places.empty() ? exporter_.tasks().back() : exporter_.tasks().at(places.front());
  QDesktopServices::openUrl(QUrl::fromLocalFile(QFileInfo(qt(task.file.output)).path()));
}

void QueueDialog::showEvent(QShowEvent* event) {
  refresh();
  QDialog::showEvent(event);
}

void QueueDialog::refresh() {
  const std::vector<ExportTask>& tasks = exporter_.tasks();
  const std::vector<std::size_t> places = selected();
  const std::vector<std::size_t> stopped = chosen(&ExportTask::can_retry);
  const auto is_paused = [&](std::size_t place) { return tasks[place].state == ExportTask::State::kPaused; };
  const QString scope = places.empty() ? " all" : "";
  retry_->setText((std::ranges::any_of(stopped, is_paused) ? "&Resume" : "&Retry") + scope);
  retry_->setEnabled(!stopped.empty());
  cancel_->setText("&Cancel" + scope);
  cancel_->setEnabled(!chosen(&ExportTask::unfinished).empty());
  clear_->setEnabled(!std::ranges::all_of(tasks, &ExportTask::unfinished));
  folder_->setEnabled(!tasks.empty());

  if (places.size() == 1) {
    const ExportTask& task = tasks.at(places.front());
    detail_->setText(breakable(task.detail.isEmpty() ? "To " + qt(task.file.output) : task.detail));
  } else {
    detail_->setText(tasks.empty() ? "Drop several files, or a folder, on the window to export them all."
                                   : exporter_.describe_progress());
  }
}

}  // namespace whet::ui
