#include "ui/picture/picture_area.h"

#include <algorithm>

#include "ui/picture/metric_plots.h"
#include "ui/picture/video_view.h"
#include "ui/picture/welcome_page.h"

namespace whet::ui {

PictureArea::PictureArea(Workspace& workspace, const Actions& actions)
    : workspace_(workspace),
      video_(new VideoView(workspace.events, workspace.session)),
      welcome_(new WelcomePage(workspace, actions)),
      plots_(new MetricPlots(workspace)),
      notices_(new NoticeStack(workspace.events, *this)) {
  for (QWidget* layer : std::initializer_list<QWidget*>{video_, welcome_, plots_}) layer->setParent(this);
  setFocusProxy(video_);
  setMinimumSize(420, 400);
  workspace.events.changed.connect(this, [this] { refresh(); });
  workspace.session.measured.connect(this, [this](const PreviewMeasurement& /*measurement*/) {
    if (plots_->isHidden()) refresh();
  });
  refresh();
}

void PictureArea::resizeEvent(QResizeEvent* /*event*/) {
  const int plot_height = std::clamp(height() / 6, 76, 130);
  video_->setGeometry(rect());
  welcome_->setGeometry(rect());
  plots_->setGeometry(0, height() - plot_height, width(), plot_height);
  notices_->arrange();
  refresh();
}

void PictureArea::refresh() {
  const Session& session = workspace_.session;
  const InputState::Phase phase = session.status().input.phase;
  const bool idle = phase == InputState::Phase::kClosed || phase == InputState::Phase::kFailed;
  const bool plots_wanted = workspace_.preferences.get("plots").toBool(true);
  welcome_->setVisible(idle && !session.preview());
  plots_->setVisible(plots_wanted && session.preview() && !workspace_.metrics.entries().empty());
  video_->set_covered_height(plots_wanted ? plots_->height() : 0);
}

}  // namespace whet::ui
