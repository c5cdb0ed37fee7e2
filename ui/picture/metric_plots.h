// The chosen metrics over the last few seconds, before and after, with their present values.
#pragma once

#include <QTimer>
#include <QWidget>
#include <vector>

#include "ui/model/workspace.h"

namespace whet::ui {

class MetricPlots : public QWidget {
 public:
  static constexpr int kNarrowest = 270;  // of a plot that has room for its words

  explicit MetricPlots(Workspace& workspace);

  int count() const;
  // Fills `box` with the chosen plots, row by row.
  void arrange(const QRect& box, int columns);

 protected:
  void showEvent(QShowEvent* event) override;

 private:
  class Plot;

  void redraw();

  Workspace& workspace_;
  std::vector<Plot*> plots_;
  QTimer redraw_soon_;
};

}  // namespace whet::ui
