#include "ui/picture/welcome_page.h"

#include <QFileInfo>

#include "ui/base/widgets.h"

namespace whet::ui {
namespace {

constexpr int kWelcomeWidth = 280;

QPushButton* make_choice(Icon picture, const QString& text, std::function<void()> chosen) {
  QPushButton* button = make_button({}, std::move(chosen));
  button->setText(" " + as_menu_text(button->fontMetrics().elidedText(text, Qt::ElideMiddle, kWelcomeWidth - 60)));
  button->setAccessibleName(text);
  button->setIcon(icon(picture));
  button->setFixedSize(kWelcomeWidth, 36);
  return button;
}

}  // namespace

WelcomePage::WelcomePage(Workspace& workspace, const Actions& actions) : workspace_(workspace) {
  setAccessibleName("Welcome");
  setAutoFillBackground(true);
  set_ink(*this, colour::kStage, QPalette::Window);
  auto* page = new QWidget;
  auto* column = new QVBoxLayout(page);
  auto* whole = new QVBoxLayout(this);
  whole->setContentsMargins({});
  whole->addWidget(make_scroller(page));
  const auto add = [&](QWidget* widget) { column->addWidget(widget, 0, Qt::AlignHCenter); };
  QLabel* logo = make_label();
  logo->setPixmap(icon(Icon::kLogo).pixmap(QSize(72, 72), devicePixelRatioF()));
  QLabel* title = make_label("Whet");
  title->setFont(scaled_font(*this, 2));

  column->addStretch(3);
  heading_ = {logo, title};
  add(logo);
  add(title);
  add(make_label("Drop a video, a picture or a folder here.", colour::kQuietText));
  column->addSpacing(16);
  add(make_choice(Icon::kOpen, "Open a file…", [open = actions["open"]] { open->trigger(); }));
  add(make_choice(Icon::kExport, "Export a whole folder…", [many = actions["export-folder"]] { many->trigger(); }));
  add(make_choice(Icon::kDemo, "Play the demo", [demo = actions["demo"]] { demo->trigger(); }));
  column->addLayout(inputs_);
  column->addStretch(3);
  workspace.events.changed.connect(this, [this] {
    if (isVisible()) list_inputs();
  });
}

void WelcomePage::showEvent(QShowEvent* /*event*/) { list_inputs(); }

void WelcomePage::resizeEvent(QResizeEvent* /*event*/) {
  constexpr int kRoomyHeight = 400;
  for (QWidget* widget : heading_) widget->setVisible(height() >= kRoomyHeight);
}

void WelcomePage::list_inputs() {
  constexpr int kRecentShown = 3;
  const std::pair inputs(workspace_.cameras.all(), workspace_.preferences.recent_files().mid(0, kRecentShown));
  if (std::exchange(listed_, inputs) == inputs) return;
  clear_layout(*inputs_);
  const auto add = [&](QWidget* widget) { inputs_->addWidget(widget, 0, Qt::AlignHCenter); };
  const auto opener = [this](const std::string& input) { return [this, input] { workspace_.session.open(input); }; };

  for (const Camera& camera : inputs.first) add(make_choice(Icon::kCamera, qt(camera.name), opener(camera.device)));
  if (inputs.first.empty()) {
    QPushButton* none = make_choice(Icon::kCamera, "No camera is plugged in", nullptr);
    none->setEnabled(false);
    add(none);
  }
  if (inputs.second.empty()) return;
  inputs_->addSpacing(12);
  add(make_label("Recent", colour::kQuietText));
  for (const QString& path : inputs.second) {
    QPushButton* file = make_choice(Icon::kNone, QFileInfo(path).fileName(), opener(path.toStdString()));
    file->setToolTip(as_tooltip(path));
    file->setFlat(true);
    file->setFixedHeight(26);
    add(file);
  }
}

}  // namespace whet::ui
