// What the window offers when nothing is open: a file, the cameras and the demo.
#pragma once

#include <QVBoxLayout>
#include <QWidget>

#include "ui/actions/actions.h"
#include "ui/model/workspace.h"

namespace whet::ui {

class WelcomePage : public QWidget {
 public:
  WelcomePage(Workspace& workspace, const Actions& actions);

 protected:
  void showEvent(QShowEvent* event) override;
  void resizeEvent(QResizeEvent* event) override;

 private:
  void list_inputs();

  Workspace& workspace_;
  std::vector<QWidget*> heading_;
  QVBoxLayout* inputs_ = new QVBoxLayout;
  std::optional<std::pair<std::vector<Camera>, QStringList>> listed_;
};

}  // namespace whet::ui
