#include <QHBoxLayout>
#include <QPainter>
#include <algorithm>
#include <cmath>

#include "ui/bars/bars.h"
#include "ui/base/widgets.h"

namespace whet::ui {
namespace {

// The microphone's peaks, from -60 dB to full scale.
class LevelMeter : public QWidget {
 public:
  explicit LevelMeter(const Microphones& microphones) : microphones_(microphones) {
    setAccessibleName("Microphone level");
    setFixedSize(64, 6);
    ticker_.setInterval(50);
    connect(&ticker_, &QTimer::timeout, this, [this] { refresh(); });
  }

 protected:
  void showEvent(QShowEvent* /*event*/) override { ticker_.start(); }
  void hideEvent(QHideEvent* /*event*/) override { ticker_.stop(); }

  void paintEvent(QPaintEvent* /*event*/) override {
    QPainter painter(this);
    draw_rounded(painter, rect(), colour::kTrack, Qt::transparent, 3);
    if (decibels_ == kFloor) return;
    const QRectF filled(0, 0, width() * (1 - decibels_ / static_cast<double>(kFloor)), height());
    draw_rounded(painter, filled, decibels_ > -2 ? colour::kDanger : colour::kAccent, Qt::transparent, 3);
  }

 private:
  static constexpr int kFloor = -60;

  void refresh() {
    const double level = microphones_.active() != nullptr ? microphones_.active()->level() : 0;
    const auto decibels = static_cast<int>(std::lround(std::max<double>(20 * std::log10(level), kFloor)));
    if (std::exchange(decibels_, decibels) == decibels) return;
    setAccessibleDescription(QString("%1 dB").arg(decibels));
    update();
  }

  const Microphones& microphones_;
  int decibels_ = kFloor;
  QTimer ticker_;
};

QString name_of_choice(const Microphones& microphones) {
  if (microphones.chosen().empty()) return "No microphone";
  const auto found = std::ranges::find_if(microphones.all(), [&](const MicrophoneInfo& microphone) {
    return microphones.chosen() == kDefaultMicrophone ? microphone.is_default : microphone.name == microphones.chosen();
  });
  return found != microphones.all().end() ? qt(found->description) : "Microphone";
}

}  // namespace

QWidget* make_audio_controls(Workspace& workspace, const Actions& actions) {
  auto* microphone = new QToolButton;
  microphone->setAccessibleName("Microphone");
  microphone->setToolTip("The microphone for recordings. For a call, choose it in the meeting program.");
  microphone->setIcon(icon(Icon::kMicrophone));
  microphone->setAutoRaise(true);
  microphone->setToolButtonStyle(Qt::ToolButtonTextBesideIcon);
  microphone->setMenu(actions.menu("microphones"));
  microphone->setPopupMode(QToolButton::InstantPopup);
  auto* meter = new LevelMeter(workspace.microphones);
  QToolButton* mute = make_action_button(actions["mute"], Qt::ToolButtonIconOnly);
  auto* volume = new Slider("Volume");
  volume->setRange(0, 100);
  volume->setFixedWidth(72);
  QObject::connect(volume, &QSlider::valueChanged, volume, [&workspace](int to) { workspace.volume.set_percent(to); });

  auto* controls = new QWidget;
  auto* row = new QHBoxLayout(controls);
  row->setContentsMargins(6, 0, 4, 0);
  row->setSpacing(4);
  for (QWidget* widget : std::initializer_list<QWidget*>{microphone, meter, mute, volume}) {
    widget->setFocusPolicy(Qt::NoFocus);
    row->addWidget(widget);
  }
  const auto refresh = [=, &workspace] {
    const SourceInfo& input = workspace.session.info();
    const QString name =
        microphone->fontMetrics().elidedText(name_of_choice(workspace.microphones), Qt::ElideRight, 140);
    microphone->setText(as_menu_text(name) + " ▾");
    microphone->setVisible(input.live());
    meter->setVisible(workspace.microphones.active() != nullptr);
    mute->setVisible(input.has_sound);
    volume->setVisible(input.has_sound);
    const QSignalBlocker silence(volume);
    volume->setValue(workspace.volume.muted() ? 0 : workspace.volume.percent());
  };
  workspace.events.changed.connect(controls, refresh);
  workspace.microphones.listed.connect(controls, refresh);
  return controls;
}

}  // namespace whet::ui
