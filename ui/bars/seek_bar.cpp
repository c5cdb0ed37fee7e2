#include "ui/bars/seek_bar.h"

#include <QPainter>
#include <QStyle>
#include <algorithm>
#include <cmath>

#include "ui/base/widgets.h"

namespace whet::ui {
namespace {

int as_milliseconds(double seconds) { return static_cast<int>(std::clamp(std::ceil(seconds * 1000), 0.0, 2e9)); }

}  // namespace

SeekBar::SeekBar(Events& events, Session& session) : QSlider(Qt::Horizontal), session_(session) {
  setAccessibleName("Position");
  setFocusPolicy(Qt::TabFocus);
  setSingleStep(1000);
  setPageStep(10000);
  setFixedHeight(24);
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
  if (!isSliderDown()) setValue(as_milliseconds(session_.position()));
}

double SeekBar::x_of(double seconds) const {
  const double knob = style()->pixelMetric(QStyle::PM_SliderLength);
  return knob / 2 + (width() - knob) * std::clamp(seconds * 1000 / std::max(maximum(), 1), 0.0, 1.0);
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

  const Marks& marks = session_.marks();
  const double in = x_of(marks.in);
  const double out = marks.out ? x_of(*marks.out) : end;
  const double now = x_of(value() / 1000.0);
  bar(in, out, marks == Marks() ? colour::kTrack : colour::kDisabledText);
  bar(in, std::min(now, out), colour::kAccent);
  const auto mark = [&](Icon which, double left) {
    paint_icon(painter, which, QRectF(left, middle - 12, 24, 24), colour::kWarning);
  };
  if (marks.in > 0) mark(Icon::kMarkIn, in - 10);
  if (marks.out) mark(Icon::kMarkOut, out - 14);
  draw_knob(painter, {now, middle}, colour::kText, hasFocus());
}

}  // namespace whet::ui
