// Edge width, noise, halos and texture, each with a word of verdict, under a line that sums them up.
#pragma once

#include <QTimer>
#include <vector>

#include "ui/actions/actions.h"
#include "ui/base/widgets.h"
#include "ui/model/metrics.h"
#include "ui/model/workspace.h"

namespace whet::ui {

// Its height never changes, so that no slider beneath it moves while it is dragged.
class ReadingsCard : public Card {
 public:
  ReadingsCard(Workspace& workspace, const Actions& actions);

 private:
  struct Row {
    const Metric* metric;
    double Readings::* reading;
    Verdict Verdicts::* verdict;
    QLabel* values = make_label();
    QLabel* word = make_label();
  };

  QLayout* make_rows(const Actions& actions);
  void refresh();

  Workspace& workspace_;
  QLabel* summary_ = make_label();
  QToolButton* show_where_;
  std::vector<Row> rows_;
  QLabel* texture_ = make_label();
  QLabel* texture_word_ = make_label();
  QTimer refresh_soon_;
};

}  // namespace whet::ui
