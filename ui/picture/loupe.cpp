#include "ui/picture/loupe.h"

#include <QMouseEvent>
#include <QPainter>
#include <algorithm>

#include "ui/base/images.h"
#include "ui/base/widgets.h"
#include "ui/picture/navigation.h"

namespace whet::ui {
namespace {

constexpr int kLensGap = 8;

QRect centred_within(const QRect& bounds, const QPointF& centre, const QSize& size) {
  const auto place = [](double middle, int length, int first, int room) {
    return std::max(first, std::min(static_cast<int>(middle) - length / 2, first + room - length));
  };
  return {QPoint(place(centre.x(), size.width(), bounds.x(), bounds.width()),
                 place(centre.y(), size.height(), bounds.y(), bounds.height())),
          size};
}

// Out of the way: above the pane if there is room, else at a side that is clear of `subject`. Plots may cover the
// foot of a wide pane, and a label its top left.
QRect docked(const QRect& pane, const QPointF& subject, const QSize& size) {
  const QRect inside = pane.marginsRemoved(QMargins() + kLensGap);
  const auto at = [&](const QPoint& place) { return centred_within(inside, place, size); };
  if (pane.top() >= size.height() + 2 * kLensGap)
    return at(pane.topRight()).translated(0, -size.height() - 2 * kLensGap);
  const bool tall = pane.height() > pane.width();
  const QRect usual = at(tall ? pane.bottomRight() : pane.topRight());
  if (!usual.marginsAdded(QMargins() + size.width() / 4).contains(subject.toPoint())) return usual;
  return at(tall ? pane.topRight() : QPoint(pane.left(), pane.center().y()));
}

}  // namespace

Loupe::Loupe(Workspace& workspace, QWidget& picture) : QWidget(&picture), workspace_(workspace) {
  setAccessibleName("Loupe");
  setAttribute(Qt::WA_TransparentForMouseEvents);
  picture.installEventFilter(this);
  workspace.events.changed.connect(this, [this] { refresh(); });
  workspace.session.preview_changed.connect(this, [this] { find_rest(); });
  workspace.session.input_changed.connect(this, [this] {
    rest_ = {};
    parked_ = false;
    rest_found_after_.reset();
  });
}

bool Loupe::is_wanted() const {
  constexpr double kNearlyExact = 0.95;
  const std::optional<Preview>& preview = workspace_.session.preview();
  return preview && !preview->placement.panes.empty() && preview->grid.empty() &&
         preview->placement.zoom < kNearlyExact && workspace_.preferences.get("loupe").toBool(true) &&
         !workspace_.document.drawing_crop();
}

int Loupe::side() const {
  const Placement& placement = workspace_.session.preview()->placement;
  const QRect both = target_of(placement.panes.front()) | target_of(placement.panes.back());
  const int largest = std::min({both.width() / 4, both.height() / 2, static_cast<int>(240 * devicePixelRatioF())});
  // A little smaller is worth it, to rest in the margin above the picture.
  const int margin = both.top() - 2 * kLensGap;
  return 3 * margin >= 2 * largest ? std::min(largest, margin) : largest;
}

std::optional<Spot> Loupe::pointed_spot() const {
  if (!pointer_ || !is_wanted()) return std::nullopt;
  const Preview& preview = *workspace_.session.preview();
  const PlacedPane& pane = preview.placement.panes[nearest_pane(preview.placement, *pointer_)];
  if (!target_of(pane).contains(pointer_->toPoint())) return std::nullopt;
  const QPointF point = to_picture(pane, *pointer_);
  return Spot{point.x() / preview.original.width(), point.y() / preview.original.height()};
}

std::vector<Loupe::Lens> Loupe::lenses() const {
  constexpr int kSmallestSide = 24;
  constexpr double kLargestZoomToStay = 0.7;
  if (!is_wanted() || pressed_at_ || side() < kSmallestSide) return {};
  const bool halves = workspace_.viewing.presentation().view == View::kSideBySide;
  const Preview& preview = *workspace_.session.preview();
  // Unasked, it must show enough to be worth what it covers.
  const bool stays = parked_ || preview.placement.zoom < kLargestZoomToStay;
  if (!pointed_spot() && (!halves || !stays || window()->isFullScreen())) return {};
  const QPointF point(spot().x * preview.original.width(), spot().y * preview.original.height());
  const PlacedPane& first = preview.placement.panes.front();
  const PlacedPane& last = preview.placement.panes.back();
  const QSize size(side(), side());
  if (halves && &first != &last) {
    const auto lens_in = [&](const PlacedPane& pane) -> Lens {
      const QPointF subject = to_screen(pane, point);
      if (pointed_spot()) return {centred_within(target_of(pane), subject, size), &pane == &last};
      return {docked(target_of(pane), subject, size), &pane == &last,
              centred_within(target_of(pane), subject, size * preview.placement.zoom)};
    };
    return {lens_in(first), lens_in(last)};
  }
  const QRect pair = centred_within(target_of(first) | target_of(last), to_screen(first, point), {2 * side(), side()});
  return {{{pair.topLeft(), size}, false}, {{pair.topLeft() + QPoint(side(), 0), size}, true}};
}

void Loupe::find_rest() {
  if (parked_ || !is_wanted()) return;
  const Preview& preview = *workspace_.session.preview();
  if (std::exchange(rest_found_after_, preview.jumps) == preview.jumps) return;
  workspace_.events.worker.run([loupe = QPointer(this), frame = preview.original, length = side()]() -> Task {
    return [loupe, found = most_detailed_spot(frame, length, length)] {
      if (loupe.isNull() || loupe->parked_) return;
      loupe->rest_ = found;
      loupe->refresh();
    };
  });
}

bool Loupe::eventFilter(QObject* /*watched*/, QEvent* event) {
  constexpr int kLongestClick = 4;
  const auto position = [&] { return static_cast<QMouseEvent*>(event)->position() * devicePixelRatioF(); };
  switch (event->type()) {
    case QEvent::Resize:
      resize(parentWidget()->size());
      return false;
    case QEvent::MouseMove:
      pointer_ = position();
      break;
    case QEvent::MouseButtonPress:
      pressed_at_ = pointer_ = position();
      break;
    case QEvent::MouseButtonRelease:
      if (pressed_at_ && (position() - *pressed_at_).manhattanLength() <= kLongestClick && pointed_spot()) {
        rest_ = spot();
        parked_ = true;
      }
      pressed_at_.reset();
      break;
    case QEvent::Leave:
      pointer_.reset();
      break;
    default:
      return false;
  }
  refresh();
  return false;
}

QRectF Loupe::in_points(const QRect& pixels) const {
  return {QPointF(pixels.topLeft()) / devicePixelRatioF(), QSizeF(pixels.size()) / devicePixelRatioF()};
}

void Loupe::outline(QPainter& painter, const QRectF& box) {
  covered_ += box.toAlignedRect();
  painter.setPen(colour::kStage);
  painter.drawRect(box.adjusted(1, 1, -2, -2));
  painter.setPen(colour::kText);
  painter.drawRect(box.adjusted(0, 0, -1, -1));
}

void Loupe::refresh() {
  QRegion now;
  for (const Lens& lens : lenses()) {
    for (const QRect& box : {lens.box, lens.source}) now += in_points(box).toAlignedRect();
  }
  update(now + covered_);
  covered_ = now;
}

void Loupe::paintEvent(QPaintEvent* /*event*/) {
  const std::vector<Lens> shown = lenses();
  if (shown.empty()) return;
  const Session& session = workspace_.session;
  const Preview& preview = *session.preview();
  const Frame& result = workspace_.viewing.presentation().show_original ? preview.original : preview.result;
  const bool pinned = workspace_.document.pinned().has_value();
  const double ratio = devicePixelRatioF();
  QPainter painter(this);
  painter.setFont(scaled_font(*this, 0.85));
  for (const auto& [box, shows_result, source] : shown) {
    if (!source.isEmpty()) outline(painter, in_points(source));
    const ScreenImage close_up =
        draw_close_up(converter_, shows_result ? result : preview.baseline, spot(), box.width(), box.height());
    painter.scale(1 / ratio, 1 / ratio);
    painter.drawImage(box.topLeft(), as_image(close_up));
    painter.resetTransform();

    const QRectF frame = in_points(box);
    outline(painter, frame);
    const QString name = shows_result ? (pinned ? "B" : "after") : (pinned ? "A" : "before");
    const QString label =
        shows_result && workspace_.viewing.presentation().show_original ? "1:1 original" : "1:1 " + name;
    const QRectF tag(frame.topLeft() + QPointF(1, 1), painter.fontMetrics().size(0, label) + QSize(8, 2));
    if (tag.width() > frame.width()) continue;
    painter.fillRect(tag, colour::kOverlay);
    painter.drawText(tag, Qt::AlignCenter, label);
  }
}

}  // namespace whet::ui
