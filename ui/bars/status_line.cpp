#include <QElapsedTimer>
#include <QHBoxLayout>
#include <QProgressBar>
#include <algorithm>

#include "core/simd.h"
#include "ui/bars/bars.h"
#include "ui/base/widgets.h"
#include "ui/picture/navigation.h"

namespace whet::ui {
namespace {

QStringList describe_backends(const std::vector<StageReport>& stages) {
  QStringList names;
  for (const StageReport& stage : stages) {
    if (stage.milliseconds <= 0) continue;
    names << (stage.backend == Backend::kGl ? "OpenGL" : stage.backend == Backend::kCuda ? "CUDA" : qt(simd_name()));
  }
  names.removeDuplicates();
  return names;
}

class StatusLine : public QWidget {
 public:
  StatusLine(Workspace& workspace, const Actions& actions) : workspace_(workspace) {
    setAccessibleName("Status");
    setFixedHeight(fontMetrics().height() + 16);
    // Its words are cut short before they would widen the window.
    setMinimumWidth(1);
    facts_->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
    QAction* overlay = actions["overshoot"];
    warning_ = make_icon_button(Icon::kWarning, "Show where it is overdone", [overlay] { overlay->trigger(); });
    warning_->setToolButtonStyle(Qt::ToolButtonTextBesideIcon);
    set_ink(*warning_, colour::kWarning, QPalette::ButtonText);
    progress_->setAccessibleName("Export progress");
    progress_->setTextVisible(false);
    progress_->setFixedSize(120, 6);
    cancel_ = make_action_button(actions["cancel-export"], Qt::ToolButtonTextOnly);
    queue_ = make_action_button(actions["queue"], Qt::ToolButtonTextOnly);

    auto* row = new QHBoxLayout(this);
    row->setContentsMargins(14, 0, 8, 2);
    row->setSpacing(8);
    row->addWidget(facts_, 1);
    for (QWidget* widget : std::initializer_list<QWidget*>{warning_, exporting_, progress_, queue_, cancel_})
      row->addWidget(widget);

    refresh_soon_.setSingleShot(true);
    refresh_soon_.setInterval(250);
    connect(&refresh_soon_, &QTimer::timeout, this, [this] { refresh(); });
    const auto soon = [this] {
      if (!refresh_soon_.isActive()) refresh_soon_.start();
    };
    workspace.session.preview_changed.connect(this, soon);
    workspace.session.measured.connect(this, [soon](const PreviewMeasurement& /*measurement*/) { soon(); });
    workspace.session.input_changed.connect(this, [this] { dropped_before_ = workspace_.session.counts().dropped; });
    workspace.events.changed.connect(this, [this] { refresh(); });
    refresh();
  }

 private:
  void refresh() {
    facts_->setText(describe_playback());
    facts_->setToolTip(as_tooltip(qt(workspace_.session.status().backend)));

    const QString warning = as_sentence(workspace_.assessment.warning());
    const bool overlay = workspace_.viewing.presentation().overlay == Overlay::kOvershoot;
    warning_->setText((warning.isEmpty() ? "Not overdone; red is where it would show first" : warning) +
                      (overlay ? " · Hide" : " · Show where"));
    warning_->setVisible(overlay || !warning.isEmpty());

    const Exporter& exporter = workspace_.exporter;
    exporting_->setText(exporter.describe_progress());
    exporting_->setVisible(!exporting_->text().isEmpty());
    queue_->setVisible(!exporter.tasks().empty());
    cancel_->setVisible(exporter.running());
    progress_->setVisible(exporter.running());
    progress_->setValue(static_cast<int>(100 * exporter.fraction()));
  }

  QString describe_playback() {
    const Session& session = workspace_.session;
    if (!session.preview()) return {};
    const Frame& frame = session.preview()->original;
    const auto size = [](const Frame& picture) { return qt(fmt::format("{}×{}", picture.width(), picture.height())); };
    const QString input_size = size(session.preview()->input);
    QStringList facts{input_size == size(frame) ? input_size : input_size + " → " + size(frame)};
    if (frame.depth() > 8) facts << qt(fmt::format("{}-bit{}", frame.depth(), frame.colour.is_hdr() ? " HDR" : ""));
    if (session.info().kind != SourceKind::kStill && session.status().has_signal) {
      facts << qt(fmt::format("{:.0f} frames a second", measure_rate()))
            << qt(fmt::format("{} dropped", session.counts().dropped - dropped_before_));
    }
    if (const std::string call = workspace_.call.describe(); !call.empty()) facts.prepend(as_sentence(call));
    facts << describe_backends(session.preview()->stages)
          << qt(fmt::format("{:.0f}% zoom", 100 * wanted_placement(workspace_).zoom));
    if (const auto& region = workspace_.region.rect()) {
      facts << qt(fmt::format("{} {}×{}", workspace_.region.following() ? "following" : "measuring", region->width,
                              region->height));
    }
    return facts.join("  ·  ");
  }

  // The rate on screen while playing, and otherwise the input's own.
  double measure_rate() {
    const Session& session = workspace_.session;
    const bool playing = session.status().playing;
    if (playing && timing_.isValid() && !timing_.hasExpired(2000)) return rate_;
    const auto frames = static_cast<double>(session.counts().shown - shown_before_);
    rate_ = playing && timing_.isValid() ? 1000 * frames / static_cast<double>(timing_.elapsed())
                                         : session.info().frame_rate.value();
    shown_before_ = session.counts().shown;
    timing_.start();
    if (!playing) timing_.invalidate();
    return rate_;
  }

  Workspace& workspace_;
  QLabel* facts_ = make_label({}, colour::kQuietText);
  QToolButton* warning_ = nullptr;
  QLabel* exporting_ = make_label();
  QProgressBar* progress_ = new QProgressBar;
  QToolButton* queue_ = nullptr;
  QToolButton* cancel_ = nullptr;
  QTimer refresh_soon_;

  QElapsedTimer timing_;
  std::int64_t shown_before_ = 0;
  std::int64_t dropped_before_ = 0;
  double rate_ = 0;
};

}  // namespace

QWidget* make_status_line(Workspace& workspace, const Actions& actions) { return new StatusLine(workspace, actions); }

}  // namespace whet::ui
