#include "ui/picture/metric_plots.h"

#include <qcustomplot.h>

#include <algorithm>

#include "ui/base/widgets.h"
#include "ui/model/metrics.h"

namespace whet::ui {

class MetricPlots::Plot : public Card {
 public:
  Plot(const Metric& metric, QAction* fold, QWidget* parent)
      : Card(colour::kOverlay, colour::kCard),
        metric_(metric),
        fold_(make_icon_button(Icon::kDown, "Fold or unfold the plots", [fold] { fold->trigger(); })) {
    setParent(parent);
    fold_->setParent(this);
    fold_->setIconSize({12, 12});
    fold_->setFocusPolicy(Qt::NoFocus);
    setAccessibleName(QString(metric.label) + " plot");
    setToolTip(as_tooltip(QString(metric.meaning) + "\nGrey is before, and blue is after."));
    setFont(scaled_font(*this, 0.95));
    chart_->setBackground(Qt::transparent);
    chart_->setAttribute(Qt::WA_OpaquePaintEvent, false);
    chart_->setAttribute(Qt::WA_TransparentForMouseEvents);
    chart_->setFocusPolicy(Qt::NoFocus);
    chart_->setPlottingHint(QCP::phFastPolylines);
    chart_->axisRect()->setAutoMargins(QCP::msNone);
    chart_->axisRect()->setMinimumSize(10, 4);
    style_axes();
    chart_->addGraph()->setPen(QPen(colour::kQuietText));
    chart_->addGraph()->setPen(QPen(colour::kAccent));
    chart_->graph(1)->setBrush(QColor(colour::kAccent.red(), colour::kAccent.green(), colour::kAccent.blue(), 40));
    chart_->graph(1)->setChannelFillGraph(chart_->graph(0));
    chart_->graph(1)->setAntialiasedFill(false);
  }

  const Metric& metric() const { return metric_; }

  void place(const QRect& box, bool folded) {
    if (box == geometry() && folded == folded_) return;
    folded_ = folded;
    setGeometry(box);
    fold_->setIcon(icon(folded ? Icon::kUp : Icon::kDown));
    fold_->setGeometry(2, heading().center().y() - 9, 20, 20);
    const QFontMetrics small(small_font());
    const bool has_times = height() >= 5 * fontMetrics().height() + 8;
    chart_->xAxis->setTickLabels(has_times);
    chart_->yAxis->ticker()->setTickCount(has_times ? 3 : 2);
    for (QCPAxis* axis : {chart_->xAxis, chart_->yAxis}) axis->setVisible(!folded);
    for (QCPAxis* axis : {chart_->xAxis, chart_->yAxis}) axis->grid()->setVisible(!folded);
    if (folded) {
      const int values = fontMetrics().horizontalAdvance(QString("00.00 → 00.00") + metric_.unit);
      chart_->axisRect()->setMargins({});
      chart_->setGeometry(heading().adjusted(fontMetrics().horizontalAdvance(metric_.label) + 10, 0, -values - 4, 0));
    } else {
      chart_->axisRect()->setMargins({small.horizontalAdvance("00.00") + 6, 5, 12, has_times ? small.height() + 2 : 4});
      chart_->setGeometry(rect().adjusted(2, (has_room_to_explain() ? explanation() : heading()).bottom() + 1, -2, -3));
    }
    chart_->replot(QCustomPlot::rpQueuedRefresh);
  }

  void show_curves(const Curves& curves) {
    const auto as_list = [](const std::vector<double>& values) {
      return QVector<double>(values.begin(), values.end());
    };
    chart_->graph(0)->setData(as_list(curves.times), as_list(curves.before), true);
    chart_->graph(1)->setData(as_list(curves.times), as_list(curves.after), true);
    const double span = std::max(1.3 * (curves.most - curves.least), metric_.least_span);
    const double bottom = std::max(0.0, (curves.least + curves.most - span) / 2);
    chart_->yAxis->setRange(bottom, bottom + span);
    chart_->replot(QCustomPlot::rpQueuedRefresh);

    before_ = metric_.spell(curves.before.back()) + " → ";
    after_ = metric_.spell(curves.after.back()) + metric_.unit;
    setAccessibleDescription(before_ + after_);
    update();
  }

 protected:
  void paintEvent(QPaintEvent* event) override {
    Card::paintEvent(event);
    QPainter painter(this);
    QRect room = heading();
    const auto put_right = [&](const QString& text, const QColor& ink) {
      painter.setPen(ink);
      painter.drawText(room, Qt::AlignRight | Qt::AlignVCenter, text);
      room.setRight(room.right() - fontMetrics().horizontalAdvance(text));
    };
    const auto put_left = [&](const QRect& box, const QString& text, const QColor& ink) {
      painter.setPen(ink);
      painter.drawText(box, Qt::AlignVCenter, painter.fontMetrics().elidedText(text, Qt::ElideRight, box.width()));
    };
    const bool roomy = fontMetrics().horizontalAdvance(metric_.label + before_ + after_) + 8 <= room.width();
    put_right(after_, colour::kAccent);
    if (roomy) put_right(before_, colour::kQuietText);
    put_left(room, metric_.label, colour::kText);
    painter.setFont(small_font());
    if (has_room_to_explain()) put_left(explanation(), metric_.meaning, colour::kQuietText);
  }

 private:
  static constexpr int kPadding = 10;
  static constexpr int kIndent = 24;  // for the button

  void style_axes() {
    for (QCPAxis* axis : {chart_->xAxis, chart_->yAxis}) {
      axis->setBasePen(Qt::NoPen);
      axis->setTickPen(Qt::NoPen);
      axis->setSubTicks(false);
      axis->setTickLabelFont(small_font());
      axis->setTickLabelColor(colour::kQuietText);
      axis->setTickLabelPadding(axis == chart_->xAxis ? 1 : 4);
      axis->grid()->setPen(QPen(colour::kControl, 0));
      axis->grid()->setZeroLinePen(Qt::NoPen);
    }
    const auto times = QSharedPointer<QCPAxisTickerText>::create();
    for (int seconds = 2; seconds < Curves::kSeconds; seconds += 2)
      times->addTick(-seconds, QString("−%1 s").arg(seconds));
    times->addTick(0, "now");
    chart_->xAxis->setTicker(times);
    chart_->xAxis->setRange(-Curves::kSeconds, 0);
    const auto levels = QSharedPointer<QCPAxisTickerFixed>::create();
    levels->setScaleStrategy(QCPAxisTickerFixed::ssMultiples);
    levels->setTickStep(metric_.least_span / 4);
    chart_->yAxis->setTicker(levels);
  }

  QFont small_font() const { return scaled_font(*this, 0.88); }
  QRect heading() const {
    const int top = folded_ ? (height() - fontMetrics().height()) / 2 : 5;
    return {kIndent, top, width() - kIndent - kPadding, fontMetrics().height()};
  }
  QRect explanation() const {
    return heading().translated(0, heading().height() - 1).adjusted(kPadding - kIndent, 0, 0, 0);
  }
  bool has_room_to_explain() const { return height() >= 6 * fontMetrics().height(); }

  const Metric& metric_;
  QToolButton* fold_;
  bool folded_ = false;
  QCustomPlot* chart_ = new QCustomPlot(this);
  QString before_;
  QString after_;
};

MetricPlots::MetricPlots(Workspace& workspace, const Actions& actions) : workspace_(workspace) {
  setAccessibleName("Plots");
  for (const Metric& metric : kMetrics) plots_.push_back(new Plot(metric, actions["plots_folded"], this));

  redraw_soon_.setSingleShot(true);
  redraw_soon_.setInterval(100);
  connect(&redraw_soon_, &QTimer::timeout, this, [this] { redraw(); });
  workspace.session.measured.connect(this, [this](const PreviewMeasurement& /*measurement*/) {
    if (!redraw_soon_.isActive()) redraw_soon_.start();
  });
}

int MetricPlots::count() const {
  return static_cast<int>(std::ranges::count_if(
      kMetrics, [&](const Metric& metric) { return is_plotted(workspace_.preferences, metric); }));
}

int MetricPlots::line_height() const { return fontMetrics().height() + 10; }

void MetricPlots::arrange(const QRect& box, int columns) {
  constexpr int kGap = 4;
  setGeometry(box);
  const int rows = std::max(1, (count() + columns - 1) / columns);
  const QSize cell((box.width() - kGap) / columns, box.height() / rows);
  int place = 0;
  for (Plot* plot : plots_) {
    const bool chosen = is_plotted(workspace_.preferences, plot->metric());
    if (chosen && plot->isHidden()) redraw_soon_.start();
    plot->setVisible(chosen);
    if (!chosen) continue;
    plot->place({kGap + place % columns * cell.width(), place / columns * cell.height() + kGap / 2, cell.width() - kGap,
                 cell.height() - kGap},
                folded());
    ++place;
  }
}

void MetricPlots::showEvent(QShowEvent* /*event*/) { redraw(); }

void MetricPlots::redraw() {
  if (!isVisible() || workspace_.metrics.entries().empty()) return;
  for (Plot* plot : plots_) {
    if (!plot->isHidden()) plot->show_curves(workspace_.metrics.curves(plot->metric().value));
  }
}

}  // namespace whet::ui
