// The middle of the window: the picture or the welcome page, with the loupe, plots and notices on top.
#pragma once

#include <QWidget>

#include "ui/actions/actions.h"
#include "ui/model/workspace.h"
#include "ui/picture/notice_stack.h"

namespace whet::ui {

class MetricPlots;
class VideoView;

class PictureArea : public QWidget {
 public:
  PictureArea(Workspace& workspace, const Actions& actions);

  NoticeStack& notices() { return *notices_; }

 protected:
  void paintEvent(QPaintEvent* event) override;
  void resizeEvent(QResizeEvent* event) override;

 private:
  void refresh();
  void arrange();
  double picture_shape() const;
  QSize picture_size(const QSize& room, bool fitted) const;

  Workspace& workspace_;
  VideoView* video_;
  QWidget* welcome_;
  QWidget* grid_bar_;
  MetricPlots* plots_;
  QWidget* focus_meter_;
  NoticeStack* notices_;
  double arranged_shape_ = 0;
};

}  // namespace whet::ui
