#include "ui/picture/focus_meter.h"

#include <fmt/core.h>

#include <QGridLayout>

namespace whet::ui {

FocusMeter::FocusMeter(Workspace& workspace, const Actions& actions)
    : Card(colour::kOverlay, colour::kCard), workspace_(workspace) {
  setAccessibleName("Focus meter");
  widths_->setAccessibleName("Edge width now and at best");
  widths_->setFont(scaled_font(*this, 1.1, true));
  advice_->setAccessibleName("Focus advice");
  advice_->setFont(scaled_font(*this, 0.92));
  nearness_->setAccessibleName("Nearness to the best focus");
  nearness_->setTextVisible(false);
  nearness_->setFixedHeight(8);
  auto* grid = new QGridLayout(this);
  grid->setContentsMargins(12, 6, 8, 8);
  grid->setSpacing(4);
  grid->addWidget(widths_, 0, 0);
  grid->addWidget(make_action_button(actions["forget-best"], Qt::ToolButtonTextOnly), 0, 1);
  grid->addWidget(nearness_, 1, 0, 1, 2);
  grid->addWidget(advice_, 2, 0, 1, 2);
  grid->setColumnStretch(0, 1);
  grid->setColumnMinimumWidth(0, widths_->fontMetrics().horizontalAdvance("Edges 00.0 px, best 00.0 px") + 16);
  setFixedSize(sizeHint());

  workspace.session.measured.connect(this, [this](const PreviewMeasurement& /*measurement*/) { refresh(); });
  workspace.events.changed.connect(this, [this] { refresh(); });
}

void FocusMeter::refresh() {
  setVisible(workspace_.session.preview() && workspace_.viewing.presentation().overlay == Overlay::kPeaking);
  if (isHidden()) return;
  constexpr double kAsGoodAsBest = 0.93;
  constexpr double kWidestInFocus = 4;  // as for the peaking
  const double now = workspace_.assessment.edge_width();
  const double best = workspace_.assessment.best_edge_width();
  const double nearness = now > 0 ? best / now : 0;
  widths_->setText(now > 0 ? qt(fmt::format("Edges {:.1f} px, best {:.1f} px", now, best)) : "No edges in sight");
  widths_->setAccessibleDescription(widths_->text());
  nearness_->setValue(static_cast<int>(100 * nearness));
  if (now == 0) {
    advice_->setText("Aim at something with detail.");
  } else if (nearness < kAsGoodAsBest) {
    advice_->setText("It has been sharper. Turn the focus back.");
  } else {
    advice_->setText(now > kWidestInFocus ? "Still blurred. Turn the focus either way."
                                          : "At its best so far. Green is in focus.");
  }
  advice_->setAccessibleDescription(advice_->text());
}

}  // namespace whet::ui
