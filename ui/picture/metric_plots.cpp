#include "ui/picture/metric_plots.h"

#include <qcustomplot.h>

#include <algorithm>
#include <array>
#include <span>

#include "ui/base/widgets.h"

namespace whet::ui {

constexpr double kPlottedSeconds = 8;
constexpr double kPointSpacing = 0.08;  // seconds

struct Metric {
  const char* name;
  const char* help;
  double Sharpness::* value;
};

constexpr std::array kMetrics{
    Metric{"Gradient", "The mean steepness of edges. Sharpening raises it.", &Sharpness::gradient},
    Metric{"Entropy", "How evenly the levels are used, in bits. It falls when a chain clips.", &Sharpness::entropy1},
    Metric{"Pair entropy", "The information in neighbouring pixels, in bits. Detail raises it, and so does noise.",
           &Sharpness::entropy2adj}};

class MetricPlots::Plot : public Card {
 public:
  explicit Plot(const Metric& metric) : Card(colour::kOverlay, colour::kCard), metric_(metric) {
    setAccessibleName(metric.name);
    setToolTip(as_tooltip(QString(metric.help) + "\nGrey is before, and blue is after."));
    setFont(scaled_font(*this, 0.95));
    chart_->setBackground(Qt::transparent);
    chart_->setAttribute(Qt::WA_OpaquePaintEvent, false);
    chart_->setAttribute(Qt::WA_TransparentForMouseEvents);
    chart_->setFocusPolicy(Qt::NoFocus);
    chart_->setPlottingHint(QCP::phFastPolylines);
    chart_->xAxis->setVisible(false);
    chart_->yAxis->setVisible(false);
    chart_->axisRect()->setAutoMargins(QCP::msNone);
    chart_->axisRect()->setMargins({});
    chart_->axisRect()->setMinimumMargins({});
    chart_->axisRect()->setMinimumSize(10, 10);
    chart_->addGraph()->setPen(QPen(colour::kQuietText));
    chart_->addGraph()->setPen(QPen(colour::kAccent));
    chart_->graph(1)->setBrush(QColor(colour::kAccent.red(), colour::kAccent.green(), colour::kAccent.blue(), 40));
    chart_->graph(1)->setChannelFillGraph(chart_->graph(0));
    chart_->graph(1)->setAntialiasedFill(false);
  }

  // Oldest first.
  void show_entries(std::span<const MetricLog::Entry* const> entries) {
    QVector<double> times;
    QVector<double> before;
    QVector<double> after;
    const auto add = [&](double time, const PreviewMeasurement& measurement) {
      times << time;
      before << measurement.before.*metric_.value;
      after << measurement.after.*metric_.value;
    };
    const double now = entries.back()->played;
    // One frame alone, such as a still, is drawn as a level line.
    if (entries.size() == 1) add(now - kPlottedSeconds, entries.front()->measurement);
    for (const MetricLog::Entry* entry : entries) add(entry->played, entry->measurement);
    chart_->graph(0)->setData(times, before, true);
    chart_->graph(1)->setData(times, after, true);
    chart_->xAxis->setRange(now - kPlottedSeconds, now);
    const auto [low, high] = std::ranges::minmax(before + after);
    const double margin = std::max(0.15 * (high - low), 0.02);
    chart_->yAxis->setRange(low - margin, high + margin);
    chart_->replot(QCustomPlot::rpQueuedRefresh);

    before_ = qt(fmt::format("{:.2f} → ", before.back()));
    after_ = qt(fmt::format("{:.2f}", after.back()));
    change_ = before.back() > 0 ? qt(fmt::format("  {:+.1f}%", 100 * (after.back() / before.back() - 1))) : "";
    change_.replace("-0.0%", "+0.0%");
    setAccessibleDescription(before_ + after_ + change_);
    update();
  }

 protected:
  void resizeEvent(QResizeEvent* /*event*/) override {
    chart_->setGeometry(rect().adjusted(kPadding, heading().bottom() + 2, -kPadding, -6));
  }

  void paintEvent(QPaintEvent* event) override {
    Card::paintEvent(event);
    QPainter painter(this);
    QRect room = heading();
    const auto put_right = [&](const QString& text, const QColor& ink) {
      painter.setPen(ink);
      painter.drawText(room, Qt::AlignRight | Qt::AlignVCenter, text);
      room.setRight(room.right() - fontMetrics().horizontalAdvance(text));
    };
    const bool roomy = fontMetrics().horizontalAdvance(metric_.name + before_ + after_ + change_) + 8 <= room.width();
    put_right(change_, colour::kText);
    put_right(after_, colour::kAccent);
    if (roomy) put_right(before_, colour::kQuietText);
    painter.setPen(colour::kText);
    painter.drawText(room, Qt::AlignVCenter, fontMetrics().elidedText(metric_.name, Qt::ElideRight, room.width() - 4));
  }

 private:
  static constexpr int kPadding = 10;

  QRect heading() const { return {kPadding, 6, width() - 2 * kPadding, fontMetrics().height()}; }

  const Metric& metric_;
  QCustomPlot* chart_ = new QCustomPlot(this);
  QString before_;
  QString after_;
  QString change_;
};

MetricPlots::MetricPlots(Workspace& workspace) : log_(workspace.metrics) {
  setAccessibleName("Plots");
  auto* row = new QHBoxLayout(this);
  row->setContentsMargins(8, 0, 8, 8);
  row->setSpacing(8);
  for (const Metric& metric : kMetrics) row->addWidget(plots_.emplace_back(new Plot(metric)), 1);

  redraw_soon_.setSingleShot(true);
  redraw_soon_.setInterval(100);
  connect(&redraw_soon_, &QTimer::timeout, this, [this] { redraw(); });
  workspace.session.measured.connect(this, [this](const PreviewMeasurement& /*measurement*/) {
    if (!redraw_soon_.isActive()) redraw_soon_.start();
  });
}

void MetricPlots::showEvent(QShowEvent* /*event*/) { redraw(); }

void MetricPlots::redraw() {
  const auto& entries = log_.entries();
  if (!isVisible() || entries.empty()) return;
  // One entry for each interval of time, so that the curves do not shimmer as they scroll.
  const auto interval = [](const MetricLog::Entry& entry) { return std::floor(entry.played / kPointSpacing); };
  std::vector<const MetricLog::Entry*> chosen{&entries.back()};
  for (auto entry = entries.rbegin(); entry != entries.rend(); ++entry) {
    if (chosen.back()->played < entries.back().played - kPlottedSeconds) break;
    if (interval(*entry) != interval(*chosen.back())) chosen.push_back(&*entry);
  }
  std::ranges::reverse(chosen);
  for (Plot* plot : plots_) plot->show_entries(chosen);
}

}  // namespace whet::ui
