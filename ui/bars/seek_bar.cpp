#include "ui/bars/seek_bar.h"

#include <QMouseEvent>
#include <QPainter>
#include <QStyle>
#include <algorithm>
#include <cmath>
#include <utility>

#include "ui/base/widgets.h"

namespace whet::ui {
namespace {

int as_milliseconds(double seconds) { return static_cast<int>(std::clamp(std::ceil(seconds * 1000), 0.0, 2e9)); }

}  // namespace

SeekBar::SeekBar(Events& events, Session& session, Timeline& timeline)
    : QSlider(Qt::Horizontal), session_(session), timeline_(timeline) {
  setAccessibleName("Position");
  setFocusPolicy(Qt::TabFocus);
  setSingleStep(1000);
  setPageStep(10000);
  setFixedHeight(28);
  setMouseTracking(true);
  connect(this, &QSlider::valueChanged, this, [this](int time) { session_.player().seek(time / 1000.0); });
  session.preview_changed.connect(this, [this] {
    // Repainting for less than a pixel is wasted.
    if (!session_.status().playing || std::abs(x_of(session_.position()) - x_of(value() / 1000.0)) >= 1) {
      follow_picture();
    }
  });
  events.changed.connect(this, [this] {
    follow_picture();
    update();
  });
}

void SeekBar::follow_picture() {
  const QSignalBlocker silence(this);
  setEnabled(session_.has_timeline() && session_.info().duration);
  setMaximum(as_milliseconds(session_.info().duration.value_or(0)));
  if (!isSliderDown()) setValue(as_milliseconds(session_.wanted_position()));
}

double SeekBar::x_of(double seconds) const {
  const double knob = style()->pixelMetric(QStyle::PM_SliderLength);
  return knob / 2 + (width() - knob) * std::clamp(seconds * 1000 / std::max(maximum(), 1), 0.0, 1.0);
}

double SeekBar::x_of(Mark mark) const {
  const Marks& marks = timeline_.marks();
  return x_of(mark == Mark::kIn ? marks.in : marks.out.value_or(std::numeric_limits<double>::max()));
}

// A mark is taller than the knob, so either can be taken where they meet.
SeekBar::Mark SeekBar::mark_at(const QPointF& point) const {
  constexpr double kReach = 8;
  constexpr double kKnobRadius = 6;
  if (QLineF(point, {x_of(value() / 1000.0), height() / 2.0}).length() <= kKnobRadius) return Mark::kNone;
  const Mark nearer = point.x() < (x_of(Mark::kIn) + x_of(Mark::kOut)) / 2 ? Mark::kIn : Mark::kOut;
  return std::abs(point.x() - x_of(nearer)) <= kReach ? nearer : Mark::kNone;
}

void SeekBar::mousePressEvent(QMouseEvent* event) {
  dragged_ = event->button() == Qt::LeftButton ? mark_at(event->position()) : Mark::kNone;
  has_dragged_ = false;
  if (dragged_ == Mark::kNone) {
    QSlider::mousePressEvent(event);
  } else {
    grip_offset_ = x_of(dragged_) - event->position().x();
  }
}

void SeekBar::mouseMoveEvent(QMouseEvent* event) {
  if (dragged_ != Mark::kNone) {
    drag_mark_to(event->position().x() + grip_offset_);
    return;
  }
  const bool on_mark = !isSliderDown() && mark_at(event->position()) != Mark::kNone;
  setCursor(on_mark ? Qt::SizeHorCursor : Qt::ArrowCursor);
  setToolTip(on_mark ? "Drag to trim" : "");
  QSlider::mouseMoveEvent(event);
}

// The picture follows, to show the frame at the cut.
void SeekBar::drag_mark_to(double x) {
  has_dragged_ = true;
  const double length = maximum() / 1000.0;
  const double wanted = length * (x - x_of(0)) / std::max(x_of(length) - x_of(0), 1.0);
  const double half_a_frame = 0.5 / std::max(session_.info().frame_rate.value(), 1.0);
  Marks marks = timeline_.marks();
  if (dragged_ == Mark::kIn) {
    marks.in = std::max(0.0, std::min(wanted, marks.out.value_or(length) - half_a_frame));
  } else {
    marks.out = wanted < length ? std::optional(std::max(wanted, marks.in + half_a_frame)) : std::nullopt;
  }
  session_.player().set_playing(false);
  session_.player().seek(dragged_ == Mark::kIn ? marks.in : marks.out.value_or(length));
  timeline_.set_marks(marks);
}

void SeekBar::mouseReleaseEvent(QMouseEvent* event) {
  const Mark mark = std::exchange(dragged_, Mark::kNone);
  if (mark == Mark::kNone) {
    QSlider::mouseReleaseEvent(event);
  } else if (!has_dragged_) {
    session_.player().seek(mark == Mark::kIn ? timeline_.marks().in
                                             : timeline_.marks().out.value_or(maximum() / 1000.0));
  } else if (mark == Mark::kIn) {
    // It settles on the frame that it shows.
    timeline_.mark_in();
  } else if (timeline_.marks().out) {
    timeline_.mark_out();
  }
}

void SeekBar::paintEvent(QPaintEvent* /*event*/) {
  QPainter painter(this);
  const double middle = height() / 2.0;
  const auto bar = [&](double from, double to, const QColor& fill) {
    if (to > from) draw_rounded(painter, QRectF(from, middle - 2, to - from, 4), fill, Qt::transparent, 2);
  };
  const double end = x_of(std::numeric_limits<double>::max());
  bar(x_of(0), end, colour::kControl);
  if (!isEnabled()) return;

  const Marks& marks = timeline_.marks();
  const double in = x_of(Mark::kIn);
  const double out = x_of(Mark::kOut);
  const double now = x_of(value() / 1000.0);
  bar(in, out, marks == Marks() ? colour::kTrack : colour::kDisabledText);
  bar(in, std::min(now, out), colour::kAccent);
  const auto mark = [&](Icon which, double left, bool is_set) {
    paint_icon(painter, which, QRectF(left, middle - 14, 28, 28), is_set ? colour::kWarning : colour::kDisabledText);
  };
  mark(Icon::kMarkIn, in - 12, marks.in > 0);
  mark(Icon::kMarkOut, out - 16, marks.out.has_value());
  draw_knob(painter, {now, middle}, colour::kText, hasFocus());
}

}  // namespace whet::ui
