// The middle of the window: the picture or the welcome page, with the plots and notices on top.
#pragma once

#include <QWidget>

#include "ui/actions/actions.h"
#include "ui/model/workspace.h"
#include "ui/picture/notice_stack.h"

namespace whet::ui {

class VideoView;

class PictureArea : public QWidget {
 public:
  PictureArea(Workspace& workspace, const Actions& actions);

  NoticeStack& notices() { return *notices_; }

 protected:
  void resizeEvent(QResizeEvent* event) override;

 private:
  void refresh();

  Workspace& workspace_;
  VideoView* video_;
  QWidget* welcome_;
  QWidget* plots_;
  NoticeStack* notices_;
};

}  // namespace whet::ui
