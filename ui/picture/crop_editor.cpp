#include "ui/picture/crop_editor.h"

#include <QHBoxLayout>
#include <QMouseEvent>
#include <QPainter>
#include <cmath>

#include "core/error.h"
#include "pipeline/batch/output_size.h"
#include "ui/picture/navigation.h"

namespace whet::ui {
namespace {

QRectF as_box(const Rect& rect) { return QRect(rect.x, rect.y, rect.width, rect.height); }

QPointF direction_of(int key) {
  if (key == Qt::Key_Left || key == Qt::Key_Right) return {key == Qt::Key_Left ? -1.0 : 1.0, 0};
  if (key == Qt::Key_Up || key == Qt::Key_Down) return {0, key == Qt::Key_Up ? -1.0 : 1.0};
  return {};
}

Qt::CursorShape cursor_for(Qt::Edges edges) {
  if (!edges) return Qt::SizeAllCursor;
  if (!edges.testAnyFlags(Qt::TopEdge | Qt::BottomEdge)) return Qt::SizeHorCursor;
  if (!edges.testAnyFlags(Qt::LeftEdge | Qt::RightEdge)) return Qt::SizeVerCursor;
  return edges.testFlag(Qt::LeftEdge) == edges.testFlag(Qt::TopEdge) ? Qt::SizeFDiagCursor : Qt::SizeBDiagCursor;
}

void paint_crop(QPainter& painter, const QRectF& pane, const QRect& box) {
  for (const QRect& part : QRegion(pane.toAlignedRect()) - box) painter.fillRect(part, QColor(0, 0, 0, 160));
  painter.setPen(colour::kText);
  painter.drawRect(box.adjusted(0, 0, -1, -1));
  for (const int x : {box.left() + 3, box.center().x(), box.right() - 3}) {
    for (const int y : {box.top() + 3, box.center().y(), box.bottom() - 3}) {
      if (QPoint(x, y) != box.center())
        draw_rounded(painter, QRectF(x - 4, y - 4, 9, 9), colour::kText, colour::kStage, 2);
    }
  }
}

}  // namespace

CropEditor::CropEditor(Workspace& workspace, QWidget& picture) : QWidget(&picture), workspace_(workspace) {
  setAccessibleName("Crop area");
  setFocusPolicy(Qt::StrongFocus);
  setMouseTracking(true);
  hide();
  make_bar();
  picture.installEventFilter(this);
  workspace.events.changed.connect(this, [this] { follow_document(); });
}

void CropEditor::make_bar() {
  shape_->addItem("Any shape", 0.0);
  for (const auto& [across, down] : {std::pair(16, 9), {4, 3}, {1, 1}, {4, 5}, {9, 16}}) {
    shape_->addItem(QString("%1:%2").arg(across).arg(down), static_cast<double>(across) / down);
  }
  shape_->setSizeAdjustPolicy(QComboBox::AdjustToContents);
  connect(shape_, &QComboBox::activated, this, [this] {
    if (rules().shape > 0) show_box(reshape_crop(whole(), rules()));
  });
  size_->setAccessibleName("Crop size");
  size_->setMinimumWidth(fontMetrics().horizontalAdvance("Drag to crop") + 8);
  bar_->setParent(this);
  bar_->setAttribute(Qt::WA_NoMousePropagation);
  bar_->setCursor(Qt::ArrowCursor);
  auto* row = new QHBoxLayout(bar_);
  row->setContentsMargins(12, 6, 6, 6);
  row->setSpacing(6);
  row->addWidget(size_);
  row->addWidget(shape_);
  row->addWidget(
      make_icon_button(Icon::kReset, "Keep the whole picture", [this] { workspace_.document.set_crop({}); }));
  row->addWidget(make_button("Crop", [this] { apply(); }));
  row->addWidget(
      make_icon_button(Icon::kClose, "Stop cropping", [this] { workspace_.document.set_drawing_crop(false); }));
}

void CropEditor::follow_document() {
  const ChainDocument& document = workspace_.document;
  const std::optional<Preview>& preview = workspace_.session.preview();
  if (!document.drawing_crop() || !preview) {
    if (!isHidden()) parentWidget()->setFocus();
    hide();
    return;
  }
  // The picture on screen may still be the cropped one.
  FrameFormat uncropped = format_of(preview->input);
  try {
    uncropped = format_after(document.previewed(document.chain()), uncropped);
  } catch (const Error&) {  // NOLINT(bugprone-empty-catch): the player reports it, and shows the input
  }
  if (std::exchange(picture_, uncropped) == uncropped && !isHidden()) return;
  grip_.reset();
  shape_->setCurrentIndex(0);
  show_box(document.crop() ? as_box(*document.crop()) : whole());
  show();
  raise();
  setFocus();
}

void CropEditor::show_box(const QRectF& box) {
  box_ = box;
  size_->setText(keeps_everything() ? "Drag to crop" : qt(fmt::format("{}×{}", settled().width, settled().height)));
  update();
}

bool CropEditor::keeps_everything() const { return as_box(settled()) == whole(); }

void CropEditor::apply() { workspace_.document.set_crop(keeps_everything() ? std::nullopt : std::optional(settled())); }

CropRules CropEditor::rules() const {
  return {.picture = whole().size(), .shape = shape_->currentData().toDouble() / picture_.pixel_aspect.value()};
}

bool CropEditor::eventFilter(QObject* /*watched*/, QEvent* event) {
  if (event->type() == QEvent::Resize) {
    resize(parentWidget()->size());
    bar_->resize(bar_->sizeHint().boundedTo(size()));
    bar_->move((width() - bar_->width()) / 2, 8);
  }
  return false;
}

bool CropEditor::event(QEvent* event) {
  if (event->type() == QEvent::ShortcutOverride && !direction_of(static_cast<QKeyEvent*>(event)->key()).isNull()) {
    event->accept();
    return true;
  }
  return QWidget::event(event);
}

void CropEditor::keyPressEvent(QKeyEvent* event) {
  constexpr double kPixelsAPress = 8;
  const QPointF step = kPixelsAPress * direction_of(event->key());
  if (event->key() == Qt::Key_Return || event->key() == Qt::Key_Enter) {
    apply();
  } else if (step.isNull()) {
    event->ignore();
  } else if (event->modifiers().testFlag(Qt::ShiftModifier)) {
    show_box(drag_crop(box_, step.x() != 0 ? Qt::RightEdge : Qt::BottomEdge, box_.bottomRight() + step, rules()));
  } else {
    show_box(drag_crop(box_, {}, step, rules()));
  }
}

std::optional<CropEditor::Grip> CropEditor::grip_at(const QPointF& point) const {
  const Placement placement = wanted_placement(workspace_);
  if (placement.panes.empty()) return std::nullopt;
  const QPointF at = point * devicePixelRatioF();
  const std::size_t index = nearest_pane(placement, at);
  const PlacedPane& pane = placement.panes[index];
  const QRectF box(to_screen(pane, box_.topLeft()), to_screen(pane, box_.bottomRight()));
  const double reach = 10 * devicePixelRatioF();
  Grip grip{.pane = index, .box = box_, .from = to_picture(pane, at)};
  if (box.adjusted(-reach, -reach, reach, reach).contains(at)) {
    if (at.x() < box.left() + reach || at.x() > box.right() - reach) {
      grip.edges |= at.x() < box.center().x() ? Qt::LeftEdge : Qt::RightEdge;
    }
    if (at.y() < box.top() + reach || at.y() > box.bottom() - reach) {
      grip.edges |= at.y() < box.center().y() ? Qt::TopEdge : Qt::BottomEdge;
    }
    if (grip.edges || !keeps_everything()) return grip;
  }
  // A new box grows from here.
  grip.box = drag_crop({}, {}, grip.from, rules());
  grip.edges = Qt::RightEdge | Qt::BottomEdge;
  return grip;
}

void CropEditor::mousePressEvent(QMouseEvent* event) {
  if (event->button() == Qt::LeftButton) grip_ = grip_at(event->position());
}

void CropEditor::mouseMoveEvent(QMouseEvent* event) {
  const Placement placement = wanted_placement(workspace_);
  if (grip_ && grip_->pane < placement.panes.size()) {
    const QPointF point = to_picture(placement.panes[grip_->pane], event->position() * devicePixelRatioF());
    show_box(drag_crop(grip_->box, grip_->edges, grip_->edges ? point : point - grip_->from, rules()));
  } else if (const std::optional<Grip> grip = grip_at(event->position())) {
    setCursor(grip->box.isEmpty() ? Qt::CrossCursor : cursor_for(grip->edges));
  }
}

void CropEditor::mouseReleaseEvent(QMouseEvent* /*event*/) {
  if (std::exchange(grip_, std::nullopt)) show_box(as_box(settled()));
}

void CropEditor::paintEvent(QPaintEvent* /*event*/) {
  const std::optional<Preview>& preview = workspace_.session.preview();
  if (!preview || preview->original.width() != picture_.width || preview->original.height() != picture_.height) return;
  QPainter painter(this);
  const double ratio = devicePixelRatioF();
  const QRectF kept = as_box(settled());
  for (const PlacedPane& pane : preview->placement.panes) {
    const QRectF target(QPointF(target_of(pane).topLeft()) / ratio, QSizeF(target_of(pane).size()) / ratio);
    painter.setClipRect(target);
    paint_crop(painter, target,
               QRectF(to_screen(pane, kept.topLeft()) / ratio, to_screen(pane, kept.bottomRight()) / ratio).toRect());
  }
}

}  // namespace whet::ui
