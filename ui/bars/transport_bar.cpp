#include <QHBoxLayout>
#include <QPainter>

#include "core/timecode.h"
#include "ui/bars/bars.h"
#include "ui/bars/seek_bar.h"
#include "ui/base/widgets.h"

namespace whet::ui {
namespace {

// The time, painted directly: a label would have the window laid out again ten times a second.
class Timecode : public QWidget {
 public:
  explicit Timecode(Workspace& workspace) : workspace_(workspace) {
    setAccessibleName("Time");
    workspace.session.preview_changed.connect(this, [this] { refresh(); });
    workspace.events.changed.connect(this, [this] { refresh(); });
  }

 protected:
  void paintEvent(QPaintEvent* /*event*/) override {
    QPainter painter(this);
    painter.setPen(workspace_.session.status().recording ? colour::kDanger : colour::kQuietText);
    painter.drawText(rect(), Qt::AlignCenter, text_);
  }

 private:
  std::string describe() const {
    const Session& session = workspace_.session;
    const PlayerStatus& status = session.status();
    if (!session.preview() || session.info().kind == SourceKind::kStill) return {};
    const bool is_dead = !status.has_signal || status.ended || status.input.phase != InputState::Phase::kOpen;
    if (session.info().live() && is_dead) return "No signal";
    if (status.recording) return "Recording " + format_time(workspace_.captures.recorded_seconds(), 0);
    if (session.info().live()) return status.playing ? "Live" : "Frozen";
    // Hundredths tell one frame from the next, but only a still picture gives time to read them.
    const std::string position = format_time(session.position(), status.playing ? 1 : 2);
    return session.info().duration ? position + " / " + format_time(*session.info().duration) : position;
  }

  void refresh() {
    const QString text = qt(describe());
    if (std::exchange(text_, text) == text) return;
    setAccessibleDescription(text);
    const int wanted = fontMetrics().horizontalAdvance(text) + 8;
    setMinimumWidth(std::max({minimumWidth(), wanted, fontMetrics().horizontalAdvance("00:00.00 / 00:00.0") + 8}));
    update();
  }

  Workspace& workspace_;
  QString text_;
};

}  // namespace

QWidget* make_transport_bar(Workspace& workspace, const Actions& actions) {
  auto* bar = new QWidget;
  bar->setAccessibleName("Playback");
  auto* row = new QHBoxLayout(bar);
  row->setContentsMargins(8, 4, 8, 0);
  row->setSpacing(2);
  const auto add = [&](std::initializer_list<const char*> names) {
    for (const char* name : names) {
      QToolButton* button = make_action_button(actions[name], Qt::ToolButtonIconOnly);
      button->setFocusPolicy(Qt::NoFocus);
      row->addWidget(button);
    }
  };
  add({"step-back", "play", "step-forward"});
  row->addWidget(new SeekBar(workspace.events, workspace.session, workspace.timeline), 1);
  row->addWidget(new Timecode(workspace));
  add({"mark-in", "mark-out", "crop", "loop"});
  row->addWidget(make_audio_controls(workspace, actions));
  return bar;
}

}  // namespace whet::ui
