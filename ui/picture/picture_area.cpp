#include "ui/picture/picture_area.h"

#include <QPainter>
#include <algorithm>

#include "ui/picture/crop_editor.h"
#include "ui/picture/focus_meter.h"
#include "ui/picture/loupe.h"
#include "ui/picture/metric_plots.h"
#include "ui/picture/video_view.h"
#include "ui/picture/welcome_page.h"

namespace whet::ui {

PictureArea::PictureArea(Workspace& workspace, const Actions& actions)
    : workspace_(workspace),
      video_(new VideoView(workspace.events, workspace.session)),
      welcome_(new WelcomePage(workspace, actions)),
      plots_(new MetricPlots(workspace)),
      focus_meter_(new FocusMeter(workspace, actions)),
      notices_(new NoticeStack(workspace.events, *this)) {
  for (QWidget* layer : std::initializer_list<QWidget*>{video_, welcome_, plots_, focus_meter_}) layer->setParent(this);
  new Loupe(workspace, *video_);
  focus_meter_->hide();
  setFocusProxy(video_);
  new CropEditor(workspace, *video_);
  setMinimumSize(240, 120);
  workspace.events.changed.connect(this, [this] { refresh(); });
  workspace.session.measured.connect(this, [this](const PreviewMeasurement& /*measurement*/) {
    if ((plots_->isHidden() && plots_->count() > 0) || picture_shape() != arranged_shape_) refresh();
  });
  refresh();
}

void PictureArea::paintEvent(QPaintEvent* /*event*/) { QPainter(this).fillRect(rect(), colour::kStage); }

void PictureArea::resizeEvent(QResizeEvent* /*event*/) {
  welcome_->setGeometry(rect());
  notices_->arrange();
  refresh();
}

void PictureArea::refresh() {
  const Session& session = workspace_.session;
  const InputState::Phase phase = session.status().input.phase;
  const bool idle = phase == InputState::Phase::kClosed || phase == InputState::Phase::kFailed;
  welcome_->setVisible(idle && !session.preview());
  arrange();
  plots_->setVisible(plots_->count() > 0 && session.preview() && !workspace_.metrics.entries().empty());
}

// Its width over its height, as displayed; 0 if there is none.
double PictureArea::picture_shape() const {
  if (!workspace_.session.preview()) return 0;
  const Frame& frame = workspace_.session.preview()->original;
  return frame.width() * frame.pixel_aspect.value() / frame.height();
}

// Plots lie over the foot of a wide picture. They would hide too much of a tall one, so they go beside or beneath it,
// whichever leaves it larger.
void PictureArea::arrange() {
  constexpr int kLowestPlot = 76;
  const int count = plots_->count();
  const int plot_height = std::clamp(height() / 5, kLowestPlot, 140);
  const int most_rows = std::max(1, height() / 2 / plot_height);
  const int rows = std::min((count * MetricPlots::kNarrowest - 1) / std::max(width(), 1) + 1, most_rows);
  const int foot = count > 0 ? rows * plot_height : 0;

  const double shape = arranged_shape_ = picture_shape();
  const bool tall = shape > 0 && shape <= 1;
  const int pictures = workspace_.session.presentation().view == View::kSideBySide ? 2 : 1;
  const bool beside = tall && count > 0 && count * kLowestPlot <= height() &&
                      width() - MetricPlots::kNarrowest > pictures * shape * (height() - foot);
  if (beside) {
    const int stack = std::min(count * plot_height, height());
    video_->setGeometry(rect().adjusted(0, 0, -MetricPlots::kNarrowest, 0));
    plots_->arrange({video_->width(), height() - stack, MetricPlots::kNarrowest, stack}, 1);
  } else {
    video_->setGeometry(rect().adjusted(0, 0, 0, tall ? -foot : 0));
    plots_->arrange({0, height() - foot, width(), foot}, count > 0 ? (count + rows - 1) / rows : 1);
  }
  video_->set_covered_height(tall ? 0 : foot);
  // The loupe rests at the foot of a tall picture, and at the top of a wide one.
  constexpr int kBelowLabels = 44;
  focus_meter_->move((video_->width() - focus_meter_->width()) / 2,
                     tall ? kBelowLabels : height() - foot - focus_meter_->height() - 8);
}

}  // namespace whet::ui
