// Above the grid: what it compares, and the ways to save it.
#pragma once

#include <QLineEdit>

#include "ui/actions/actions.h"
#include "ui/base/widgets.h"
#include "ui/model/workspace.h"

namespace whet::ui {

class GridBar : public QWidget {
 public:
  GridBar(Workspace& workspace, const Actions& actions);

 protected:
  void resizeEvent(QResizeEvent* event) override;

 private:
  void refresh();
  void show_hint();

  Workspace& workspace_;
  QComboBox* subject_ = make_combo("What to compare");
  QLineEdit* values_ = new QLineEdit;
  QLabel* hint_ = make_label({}, colour::kQuietText);
};

}  // namespace whet::ui
