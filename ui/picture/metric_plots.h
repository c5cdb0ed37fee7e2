// The chosen metrics over the last few seconds, before and after, with their present values.
#pragma once

#include <QTimer>
#include <QWidget>
#include <vector>

#include "ui/actions/actions.h"
#include "ui/model/workspace.h"

namespace whet::ui {

class MetricPlots : public QWidget {
 public:
  static constexpr int kNarrowest = 270;        // of a plot that has room for its words
  static constexpr int kNarrowestBeside = 190;  // of one that is worth a place in the margin

  MetricPlots(Workspace& workspace, const Actions& actions);

  int count() const;
  // Folded, each is one line, with its curves between its name and its values.
  bool folded() const { return workspace_.preferences.get("plots_folded").toBool(); }
  int line_height() const;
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
