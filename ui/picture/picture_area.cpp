#include "ui/picture/picture_area.h"

#include <QPainter>
#include <algorithm>

#include "ui/picture/crop_editor.h"
#include "ui/picture/focus_meter.h"
#include "ui/picture/grid_bar.h"
#include "ui/picture/loupe.h"
#include "ui/picture/metric_plots.h"
#include "ui/picture/video_view.h"
#include "ui/picture/welcome_page.h"

namespace whet::ui {

PictureArea::PictureArea(Workspace& workspace, const Actions& actions)
    : workspace_(workspace),
      video_(new VideoView(workspace)),
      welcome_(new WelcomePage(workspace, actions)),
      grid_bar_(new GridBar(workspace, actions)),
      plots_(new MetricPlots(workspace, actions)),
      focus_meter_(new FocusMeter(workspace, actions)),
      notices_(new NoticeStack(workspace.events, *this)) {
  for (QWidget* layer : std::initializer_list<QWidget*>{video_, grid_bar_, welcome_, plots_, focus_meter_})
    layer->setParent(this);
  new Loupe(workspace, *video_);
  focus_meter_->hide();
  setFocusProxy(video_);
  new CropEditor(workspace, *video_);
  setMinimumSize(240, 120);
  workspace.events.changed.connect(this, [this] { refresh(); });
  workspace.session.measured.connect(this, [this](const PreviewMeasurement& /*measurement*/) {
    if ((plots_->isHidden() && plots_->count() > 0) || picture_shape() != arranged_shape_) refresh();
  });
  workspace.session.resized.connect(this, [this] { refresh(); });
  refresh();
}

void PictureArea::paintEvent(QPaintEvent* /*event*/) { QPainter(this).fillRect(rect(), colour::kStage); }

void PictureArea::resizeEvent(QResizeEvent* /*event*/) {
  welcome_->setGeometry(rect());
  refresh();
}

void PictureArea::refresh() {
  const Session& session = workspace_.session;
  const InputState::Phase phase = session.status().input.phase;
  const bool idle = phase == InputState::Phase::kClosed || phase == InputState::Phase::kFailed;
  welcome_->setVisible(idle && !session.preview());
  grid_bar_->setVisible(workspace_.grid.shown() && welcome_->isHidden());
  arrange();
  plots_->setVisible(plots_->count() > 0 && session.preview() && !workspace_.metrics.entries().empty());
}

// Its width over its height, as displayed; 0 if there is none.
double PictureArea::picture_shape() const {
  if (!workspace_.session.preview()) return 0;
  const Frame& frame = workspace_.session.preview()->original;
  return frame.width() * frame.pixel_aspect.value() / frame.height();
}

// The panes together, as they would be with that room to themselves.
QSize PictureArea::picture_size(const QSize& room, bool fitted) const {
  if (!workspace_.session.preview()) return {0, 0};
  const Presentation& shown = workspace_.viewing.presentation();
  const double ratio = devicePixelRatioF();
  const Viewport viewport{.width = static_cast<int>(room.width() * ratio),
                          .height = static_cast<int>(room.height() * ratio),
                          .zoom = fitted ? std::nullopt : shown.viewport.zoom};
  QRect box;
  for (const PlacedPane& pane : place_panes(shown.view, workspace_.session.preview()->original, 0, viewport).panes) {
    box |= target_of(pane);
  }
  return box.size() / ratio;
}

// The plots take the margin that the picture leaves, below it or else beside it. With none, they lie as low as they can
// over the foot of a wide picture. They would hide too much of a tall one or of a grid, which make room instead.
void PictureArea::arrange() {
  constexpr int kLowestPlot = 72;
  const int head = grid_bar_->isHidden() ? 0 : grid_bar_->sizeHint().height();
  grid_bar_->setGeometry(0, 0, width(), head);
  // A grid's first names lie where a notice would.
  notices_->arrange(head > 0 ? head + 2 * fontMetrics().height() : 0);
  const QRect room = rect().adjusted(0, head, 0, 0);

  const int count = plots_->count();
  const int lowest = plots_->folded() ? plots_->line_height() : kLowestPlot;
  const int highest = plots_->folded() ? lowest : std::clamp(height() / 5, kLowestPlot, 140);
  const int rows = std::min((count * MetricPlots::kNarrowest + width() - 1) / std::max(width(), 1),
                            std::max(1, height() / 2 / lowest));
  const bool is_grid = workspace_.grid.shown();
  const int margin = is_grid ? 0 : room.height() - picture_size(room.size(), false).height();
  const int foot = std::clamp(margin, rows * lowest, rows * highest);

  const double shape = arranged_shape_ = picture_shape();
  const bool tall = shape > 0 && shape <= 1;
  // It goes by the fitted picture, so that zooming moves nothing.
  const auto fitted_width = [&](int less_width, int less_height) {
    return picture_size(room.size() - QSize(less_width, less_height), true).width();
  };
  const int side =
      std::clamp(room.width() - fitted_width(0, 0), MetricPlots::kNarrowestBeside, MetricPlots::kNarrowest);
  const bool beside = count > 0 && !is_grid && !plots_->folded() && count * kLowestPlot <= height() &&
                      fitted_width(side, 0) > fitted_width(0, rows * lowest);
  const bool covers = !beside && !tall && !is_grid;
  if (beside) {
    const int stack = std::min(count * highest, height());
    video_->setGeometry(room.adjusted(0, 0, -side, 0));
    plots_->arrange({video_->width(), height() - stack, side, stack}, 1);
  } else {
    video_->setGeometry(room.adjusted(0, 0, 0, covers ? 0 : -foot));
    plots_->arrange({0, height() - foot, width(), foot}, count > 0 ? (count + rows - 1) / rows : 1);
  }
  video_->set_covered_height(covers ? foot : 0);
  // The loupe rests at the foot of a tall picture, and at the top of a wide one.
  constexpr int kBelowLabels = 44;
  focus_meter_->move((video_->width() - focus_meter_->width()) / 2,
                     tall ? kBelowLabels : height() - foot - focus_meter_->height() - 8);
}

}  // namespace whet::ui
