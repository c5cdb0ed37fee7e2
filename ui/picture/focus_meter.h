// While focus peaking is on: how near the unfiltered picture is to the sharpest that it has been.
#pragma once

#include <QProgressBar>

#include "ui/actions/actions.h"
#include "ui/base/widgets.h"
#include "ui/model/workspace.h"

namespace whet::ui {

class FocusMeter : public Card {
 public:
  FocusMeter(Workspace& workspace, const Actions& actions);

 private:
  void refresh();

  Workspace& workspace_;
  QLabel* widths_ = make_label();
  QLabel* advice_ = make_label({}, colour::kQuietText);
  QProgressBar* nearness_ = new QProgressBar;
};

}  // namespace whet::ui
