#include "ui/picture/video_view.h"

#include <QMouseEvent>
#include <QPainter>
#include <algorithm>
#include <cmath>

#include "ui/base/images.h"
#include "ui/base/widgets.h"

namespace whet::ui {
namespace {

constexpr int kPaneGap = 4;
constexpr double kWipeGrip = 14;

void paint_pane_label(QPainter& painter, const QRectF& pane, const QString& whole_text, Qt::Alignment corner,
                      const QColor& ink = colour::kText, const QColor& fill = colour::kOverlay) {
  constexpr int kMargin = 8;
  constexpr QSize kPadding(16, 8);
  const int room = static_cast<int>(pane.width()) - 2 * kMargin - kPadding.width();
  const QString text = painter.fontMetrics().elidedText(whole_text.simplified(), Qt::ElideRight, room);
  const QSizeF size = painter.fontMetrics().size(Qt::TextSingleLine, text) + kPadding;
  const int lines = corner.testFlag(Qt::AlignBottom) ? 4 : 1;
  if (text.size() < 2 || lines * size.height() + kMargin > pane.height()) return;
  const QRectF box(
      QPointF(corner.testFlag(Qt::AlignRight) ? pane.right() - kMargin - size.width() : pane.left() + kMargin,
              corner.testFlag(Qt::AlignBottom) ? pane.bottom() - kMargin - size.height() : pane.top() + kMargin),
      size);
  draw_rounded(painter, box, fill, Qt::transparent, 5);
  painter.setPen(ink);
  painter.drawText(box, Qt::AlignCenter, text);
}

void paint_wipe_line(QPainter& painter, const QRectF& right_pane) {
  const QPointF middle(right_pane.left(), right_pane.center().y());
  painter.fillRect(QRectF(middle.x() - 1, right_pane.top(), 3, right_pane.height()), QColor(0, 0, 0, 110));
  painter.fillRect(QRectF(middle.x(), right_pane.top(), 1, right_pane.height()), colour::kText);
  draw_rounded(painter, QRectF(middle - QPointF(4.5, 16), QSizeF(10, 32)), colour::kText, colour::kStage, 4);
}

// In a wipe, the second pane carries on where the first stops.
bool is_wiped(const Placement& placement) {
  return placement.panes.size() == 2 &&
         target_of(placement.panes[0]).right() + 1 == target_of(placement.panes[1]).left();
}

}  // namespace

VideoView::VideoView(Workspace& workspace) : workspace_(workspace), session_(workspace.session) {
  setAccessibleName("Picture");
  setAttribute(Qt::WA_OpaquePaintEvent);
  setFocusPolicy(Qt::StrongFocus);
  setMouseTracking(true);
  session_.preview_changed.connect(this, [this] { show_preview(); });
  session_.input_changed.connect(this, [this] {
    painted_serial_.reset();
    wheel_anchor_.reset();
    update();
  });
  session_.measured.connect(this, [this](const PreviewMeasurement& /*measurement*/) {
    if ((workspace_.region.following() || workspace_.grid.shown()) && !session_.status().playing) update(picture_box_);
  });
  workspace.events.changed.connect(this, [this] {
    if (!session_.status().playing || !session_.preview()) update();
  });
}

void VideoView::set_covered_height(int height) {
  covered_height_ = height;
  send_viewport();
}

void VideoView::send_viewport() {
  sent_ratio_ = devicePixelRatioF();
  const auto pixels = [&](int length) { return static_cast<int>(length * sent_ratio_); };
  workspace_.viewing.present([&](Presentation& shown) {
    shown.viewport.width = pixels(width());
    shown.viewport.height = pixels(height());
    shown.viewport.gap = pixels(kPaneGap);
    shown.viewport.covered = pixels(covered_height_);
  });
}

QRectF VideoView::in_widget(const QRectF& box) const {
  return {box.topLeft() / devicePixelRatioF(), box.size() / devicePixelRatioF()};
}

void VideoView::show_preview() {
  QRect box;
  for (const PlacedPane& pane : session_.preview()->placement.panes) box |= in_widget(target_of(pane)).toAlignedRect();
  // An update() could be merged with the next one, and a frame would go unseen.
  repaint(box | std::exchange(picture_box_, box));
}

void VideoView::paintEvent(QPaintEvent* event) {
  // The window may have moved to a screen of another density.
  if (devicePixelRatioF() != sent_ratio_) QTimer::singleShot(0, this, [this] { send_viewport(); });
  QPainter painter(this);
  const std::optional<Preview>& preview = session_.preview();
  if (!preview || preview->image.empty()) {
    painter.fillRect(rect(), colour::kStage);
    painter.setPen(colour::kQuietText);
    const bool unplugged = session_.status().input.phase == InputState::Phase::kUnplugged;
    painter.drawText(rect(), Qt::AlignCenter, unplugged ? "Waiting for the camera…" : "Opening…");
    return;
  }

  QRegion around = event->region();
  for (const PlacedPane& pane : preview->placement.panes) {
    around -= in_widget(target_of(pane)).toAlignedRect().adjusted(1, 1, -1, -1);
  }
  for (const QRect& part : around) painter.fillRect(part, colour::kStage);

  const QImage image = as_image(preview->image);
  painter.scale(1 / devicePixelRatioF(), 1 / devicePixelRatioF());
  for (const PlacedPane& pane : preview->placement.panes) {
    if (!target_of(pane).isEmpty()) painter.drawImage(target_of(pane).topLeft(), image, target_of(pane));
  }
  painter.resetTransform();
  paint_overlays(painter, preview->placement);
  if (std::exchange(painted_serial_, preview->serial) != preview->serial) session_.count_painted_frame();
}

void VideoView::paint_overlays(QPainter& painter, const Placement& placement) const {
  const bool wiped = is_wiped(placement);
  for (const PlacedPane& pane : placement.panes) {
    const QRectF box = in_widget(target_of(pane));
    painter.setClipRect(box);
    paint_region(painter, pane);
    paint_pane_label(painter, box, qt(pane.label),
                     wiped && &pane == &placement.panes.back() ? Qt::AlignRight : Qt::AlignLeft);
    if (!session_.preview()->grid.empty()) paint_grid_marks(painter, box, &pane - placement.panes.data());
  }
  painter.setClipRect(picture_box_);
  if (wiped) paint_wipe_line(painter, in_widget(target_of(placement.panes.back())));
}

void VideoView::paint_grid_marks(QPainter& painter, const QRectF& box, std::size_t pane) const {
  const std::string& name = session_.preview()->placement.panes[pane].label;
  if (const PaneAssessment* assessed = workspace_.assessment.of_pane(name)) {
    paint_pane_label(painter, box, as_sentence(assessed->figures), Qt::AlignBottom, colour::kQuietText);
    const double above = assessed->figures.empty() ? 0 : fontMetrics().height() + 10;
    paint_pane_label(painter, box.adjusted(0, 0, 0, -above), as_sentence(assessed->words), Qt::AlignBottom,
                     assessed->verdicts.warning().empty() ? colour::kText : colour::kDanger);
  }
  const std::vector<Grid::Pane>& choices = workspace_.grid.panes();
  if (pane == 0 || session_.preview()->grid[pane].name != name || pane > choices.size() || !choices[pane - 1].chosen)
    return;
  paint_pane_label(painter, box, qt(name), Qt::AlignLeft, colour::kText, colour::kSelection);
  painter.setPen(QPen(colour::kAccent, 3, Qt::SolidLine, Qt::SquareCap, Qt::MiterJoin));
  painter.drawRect(box.adjusted(1, 1, -2, -2));
}

void VideoView::paint_region(QPainter& painter, const PlacedPane& pane) const {
  const std::optional<Rect>& chosen = workspace_.region.rect();
  if (!selection_ && !chosen) return;
  const QRectF region =
      selection_ ? selection_->normalized() : QRectF(chosen->x, chosen->y, chosen->width, chosen->height);
  const QRectF box = in_widget({to_screen(pane, region.topLeft()), to_screen(pane, region.bottomRight())}).toRect();
  draw_rounded(painter, box.adjusted(-2, -2, 2, 2), Qt::transparent, colour::kStage, 0);
  draw_rounded(painter, box.adjusted(-1, -1, 1, 1), Qt::transparent,
               workspace_.region.following() ? colour::kWarning : colour::kAccent, 0);
}

void VideoView::resizeEvent(QResizeEvent* /*event*/) { send_viewport(); }

void VideoView::wheelEvent(QWheelEvent* event) {
  constexpr int kNotch = QWheelEvent::DefaultDeltasPerStep;
  const QPointF point = on_screen(event->position());
  if (!wheel_anchor_ || wheel_anchor_->on_screen != point || after_wheel_ != workspace_.viewing.presentation()) {
    wheel_anchor_ = anchor_at(workspace_, point);
  }
  wheel_turned_ += event->angleDelta().y();
  while (std::abs(wheel_turned_) >= kNotch) {
    const int direction = wheel_turned_ > 0 ? 1 : -1;
    zoom_by_step(workspace_, direction, wheel_anchor_);
    wheel_turned_ -= direction * kNotch;
  }
  after_wheel_ = workspace_.viewing.presentation();
}

VideoView::Gesture VideoView::gesture_at(const QMouseEvent& event) const {
  const Placement placement = wanted_placement(workspace_);
  if (placement.panes.empty()) return Gesture::kNone;
  if (event.modifiers().testFlag(Qt::ShiftModifier)) return Gesture::kSelect;
  if (is_wiped(placement)) {
    const double line = in_widget(target_of(placement.panes.back())).left();
    if (std::abs(event.position().x() - line) <= kWipeGrip || !can_pan(workspace_)) return Gesture::kWipe;
  }
  return can_pan(workspace_) ? Gesture::kPan : Gesture::kSelect;
}

void VideoView::mousePressEvent(QMouseEvent* event) {
  if (event->button() != Qt::LeftButton) return;
  gesture_ = gesture_at(*event);
  last_point_ = on_screen(event->position());
  clicked_at_ = event->position();
  if (gesture_ == Gesture::kSelect) selection_pane_ = nearest_pane(wanted_placement(workspace_), last_point_);
  if (gesture_ == Gesture::kWipe) mouseMoveEvent(event);
}

void VideoView::mouseMoveEvent(QMouseEvent* event) {
  constexpr std::array kCursors{Qt::ArrowCursor, Qt::OpenHandCursor, Qt::SplitHCursor, Qt::CrossCursor};
  setCursor(kCursors.at(static_cast<std::size_t>(gesture_ == Gesture::kNone ? gesture_at(*event) : gesture_)));
  constexpr int kLongestClick = 4;
  if (clicked_at_ && (event->position() - *clicked_at_).manhattanLength() > kLongestClick) clicked_at_.reset();
  const QPointF point = on_screen(event->position());
  const Placement placement = wanted_placement(workspace_);
  if (placement.panes.empty()) return;
  if (gesture_ == Gesture::kPan) {
    pan_by(workspace_, point - std::exchange(last_point_, point));
  } else if (gesture_ == Gesture::kWipe) {
    const QRect box = target_of(placement.panes.front()) | target_of(placement.panes.back());
    workspace_.viewing.present(
        [&](Presentation& shown) { shown.wipe = std::clamp((point.x() - box.left()) / box.width(), 0.0, 1.0); });
  } else if (gesture_ == Gesture::kSelect && selection_pane_ < placement.panes.size()) {
    const PlacedPane& pane = placement.panes[selection_pane_];
    selection_ = QRectF(to_picture(pane, last_point_), to_picture(pane, point));
    update();
  }
}

void VideoView::mouseReleaseEvent(QMouseEvent* event) {
  if (event->button() != Qt::LeftButton) return;
  if (const auto selection = std::exchange(selection_, std::nullopt)) choose_region(workspace_, *selection);
  const Placement placement = wanted_placement(workspace_);
  if (std::exchange(clicked_at_, std::nullopt) && workspace_.grid.shown() && !placement.panes.empty()) {
    const QPointF point = on_screen(event->position());
    const std::size_t pane = nearest_pane(placement, point);
    if (pane > 0 && target_of(placement.panes[pane]).contains(point.toPoint())) workspace_.grid.choose(pane - 1);
  }
  gesture_ = Gesture::kNone;
  update();
}

void VideoView::mouseDoubleClickEvent(QMouseEvent* event) {
  const bool fitting = !workspace_.viewing.presentation().viewport.zoom;
  zoom_to(workspace_, fitting ? std::optional(1.0) : std::nullopt, anchor_at(workspace_, on_screen(event->position())));
}

}  // namespace whet::ui
