#include "ui/panels/side_panel.h"

#include <QStackedWidget>
#include <QTabBar>

#include "ui/panels/camera_panel.h"
#include "ui/panels/chain_panel.h"

namespace whet::ui {
namespace {

QWidget* make_camera_page(Workspace& workspace, const Actions& actions) {
  QToolButton* focus = make_action_button(actions["peaking"], Qt::ToolButtonTextOnly);
  focus->setAutoRaise(false);
  focus->setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Fixed);
  auto* page = new QWidget;
  auto* column = new QVBoxLayout(page);
  column->setContentsMargins({});
  column->addWidget(focus);
  column->addWidget(new CameraPanel(workspace));
  return page;
}

}  // namespace

QWidget* make_side_panel(Workspace& workspace, const Actions& actions) {
  auto* tabs = new QTabBar;
  tabs->setAccessibleName("Side panel");
  tabs->setFocusPolicy(Qt::TabFocus);
  tabs->addTab("Sharpening");
  tabs->addTab("Camera");
  auto* pages = new QStackedWidget;
  pages->addWidget(new ChainPanel(workspace, actions));
  pages->addWidget(make_camera_page(workspace, actions));
  QObject::connect(tabs, &QTabBar::currentChanged, pages, &QStackedWidget::setCurrentIndex);

  auto* panel = new QWidget;
  // On a short screen its pages scroll.
  panel->setMinimumSize(panel->fontMetrics().horizontalAdvance('x') * 46, 120);
  auto* column = new QVBoxLayout(panel);
  column->setContentsMargins(6, 2, 10, 0);
  column->setSpacing(8);
  column->addWidget(tabs);
  column->addWidget(pages);
  tabs->hide();
  workspace.events.changed.connect(tabs, [&workspace, tabs] {
    // The tab stays while a camera is being opened in another mode.
    if (workspace.session.status().input.phase == InputState::Phase::kOpening) return;
    tabs->setVisible(workspace.cameras.active().has_value());
    if (tabs->isHidden()) tabs->setCurrentIndex(0);
  });
  return panel;
}

}  // namespace whet::ui
