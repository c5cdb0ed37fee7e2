#include "ui/picture/grid_bar.h"

#include <QHBoxLayout>

namespace whet::ui {

GridBar::GridBar(Workspace& workspace, const Actions& actions) : workspace_(workspace) {
  setAccessibleName("Grid bar");
  subject_->setSizeAdjustPolicy(QComboBox::AdjustToContents);
  connect(subject_, &QComboBox::activated, this,
          [this] { workspace_.grid.set_subject(subject_->currentData().toString().toStdString()); });
  values_->setAccessibleName("Values to compare");
  values_->setToolTip("One pane for each value. Press Enter to show them.");
  values_->setFixedWidth(fontMetrics().horizontalAdvance("000, 000, 000, 000, 000") + 16);
  connect(values_, &QLineEdit::editingFinished, this, [this] {
    if (!values_->isModified()) return;
    values_->setModified(false);
    workspace_.grid.set_values(values_->text());
  });
  connect(values_, &QLineEdit::returnPressed, this, [this] { window()->setFocus(); });
  hint_->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);

  auto* row = new QHBoxLayout(this);
  row->setContentsMargins(10, 5, 8, 5);
  row->setSpacing(8);
  row->addWidget(make_label("Compare", colour::kQuietText));
  row->addWidget(subject_);
  row->addWidget(values_);
  row->addWidget(hint_, 1);
  for (const char* name : {"comparison-snapshot", "save-plots"}) {
    QToolButton* button = make_action_button(actions[name], Qt::ToolButtonTextOnly);
    button->setAutoRaise(false);
    row->addWidget(button);
  }
  for (Signal<>* change : {&workspace.grid.changed, &workspace.document.edited})
    change->connect(this, [this] { refresh(); });
  workspace.events.changed.connect(this, [this] { show_hint(); });
  refresh();
}

void GridBar::refresh() {
  const Grid& grid = workspace_.grid;
  if (!grid.shown()) return;
  subject_->clear();
  subject_->addItem("Presets", QString());
  for (const Dial& dial : dials_of(workspace_.document.chain())) subject_->addItem(qt(dial.title), qt(dial.title));
  subject_->setCurrentIndex(std::max(subject_->findData(qt(grid.subject())), 0));
  QStringList values;
  for (const std::string& value : grid.values()) values << qt(value);
  values_->setText(values.join(", "));
  values_->setVisible(!grid.subject().empty());
}

void GridBar::resizeEvent(QResizeEvent* /*event*/) { show_hint(); }

void GridBar::show_hint() {
  const Grid& grid = workspace_.grid;
  if (!grid.shown()) return;
  layout()->activate();
  const Session& session = workspace_.session;
  QString hint = "Click a pane to use it.";
  QString more = " Drag to look around.";
  if (session.status().playing && session.info().kind != SourceKind::kStill) more = " Pause to see the full quality.";
  if (grid.subject().empty() && workspace_.presets.entries().size() > Grid::kMostPanes) {
    hint = QString("Only the first %1 presets fit.").arg(Grid::kMostPanes);
  }
  if (fontMetrics().horizontalAdvance(hint + more) <= hint_->width()) hint += more;
  hint_->setText(fontMetrics().elidedText(hint, Qt::ElideRight, hint_->width()));
}

}  // namespace whet::ui
