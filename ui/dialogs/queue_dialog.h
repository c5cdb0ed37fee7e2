// Lists the exports, with each one's progress, beside the window and without holding it up.
#pragma once

#include <QDialog>
#include <QTreeView>

#include "ui/actions/actions.h"
#include "ui/base/widgets.h"
#include "ui/model/exporter.h"

namespace whet::ui {

class QueueDialog : public QDialog {
 public:
  QueueDialog(Events& events, Exporter& exporter, const Actions& actions, QWidget* parent);

 protected:
  void showEvent(QShowEvent* event) override;

 private:
  QLayout* make_buttons(const Actions& actions);
  std::vector<std::size_t> selected() const;
  // The selected ones, or all if there are none.
  std::vector<std::size_t> chosen(bool (ExportTask::*suits)() const) const;
  void open_folder() const;
  void refresh();

  Exporter& exporter_;
  QTreeView* list_ = new QTreeView;
  QLabel* detail_ = make_label({}, colour::kQuietText);
  QPushButton* cancel_ = nullptr;
  QPushButton* retry_ = nullptr;
  QPushButton* clear_ = nullptr;
  QPushButton* folder_ = nullptr;
};

}  // namespace whet::ui
