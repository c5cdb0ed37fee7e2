#include "ui/main_window.h"

#include <QApplication>
#include <QFileInfo>
#include <QKeyEvent>
#include <QMimeData>
#include <QScreen>
#include <QVBoxLayout>

#include "ui/bars/bars.h"
#include "ui/dialogs/batch_dialog.h"
#include "ui/dialogs/help_dialogs.h"
#include "ui/dialogs/prompts.h"
#include "ui/menus/menus.h"
#include "ui/panels/side_panel.h"
#include "ui/picture/picture_area.h"

namespace whet::ui {
namespace {

// Space and the arrows belong to the picture, except on a control that is worked with them.
bool control_needs_key(const QObject* control, const QKeyEvent& event) {
  if ((event.modifiers() & ~Qt::KeypadModifier) != Qt::NoModifier) return false;
  if (event.key() == Qt::Key_Space) return control->inherits("QAbstractButton") || control->inherits("QComboBox");
  const bool moves = event.key() == Qt::Key_Left || event.key() == Qt::Key_Right;
  return moves && (control->inherits("QSlider") || control->inherits("QTabBar"));
}

QString cost_of_quitting(const Workspace& workspace) {
  QStringList costs;
  if (workspace.exporter.running())
    costs << "An export is still running. It stops if you quit, and is offered again next time.";
  if (workspace.session.status().recording)
    costs << "Quitting ends the recording. What has been recorded so far is kept.";
  if (workspace.call.is_on()) costs << "If you quit, your call loses its picture. Minimise the window to keep it.";
  return costs.join('\n');
}

}  // namespace

MainWindow::MainWindow(Workspace& workspace) : workspace_(workspace), actions_(workspace.events, *this) {
  setAcceptDrops(true);
  add_menus();
  lay_out();
  restore_layout();
  qApp->installEventFilter(this);
  workspace.events.changed.connect(this, [this] { refresh(); });
  workspace.events.ask.connect(this, [this](const Question& question) {
    ask_to_confirm(*this, question.text, question.verb, question.go_ahead);
  });
  workspace.session.input_changed.connect(this, [this] { picture_->setFocus(); });
  workspace.events.changed();
  picture_->setFocus();
}

void MainWindow::add_menus() {
  for (const auto add :
       {add_file_menu, add_chain_menu, add_playback_menu, add_audio_menu, add_view_menu, add_measure_menu}) {
    add(*menuBar(), actions_, workspace_);
  }
  QMenu* help = menuBar()->addMenu("&Help");
  actions_.add(help, {.name = "keys", .text = "&Keys", .keys = {"F1", "?"}, .run = [this] { show_keys(*menuBar()); }});
  actions_.add(help, {.name = "about", .text = "&About Whet", .run = [this] { show_about(*this); }});
}

void MainWindow::lay_out() {
  QToolBar* tools = make_tool_bar(actions_);
  addToolBar(tools);
  picture_ = new PictureArea(workspace_, actions_);
  panel_ = make_side_panel(workspace_, actions_);
  transport_ = make_transport_bar(workspace_, actions_);
  QWidget* status = make_status_line(workspace_, actions_);
  chrome_ = {menuBar(), tools, status};

  setFocusProxy(picture_);
  splitter_->addWidget(picture_);
  splitter_->addWidget(panel_);
  splitter_->setStretchFactor(0, 1);
  splitter_->setChildrenCollapsible(false);
  setCentralWidget(new QWidget);
  auto* column = new QVBoxLayout(centralWidget());
  column->setContentsMargins({});
  column->setSpacing(0);
  column->addWidget(splitter_, 1);
  column->addWidget(transport_);
  column->addWidget(status);
}

void MainWindow::restore_layout() {
  const auto stored = [&](const char* key) {
    return QByteArray::fromBase64(workspace_.preferences.get(key).toString().toLatin1());
  };
  if (!restoreGeometry(stored("geometry"))) resize(room_for(*this, {1560, 860}));
  // Starting with no menus in sight would puzzle.
  setWindowState(windowState() & ~Qt::WindowFullScreen);
  splitter_->restoreState(stored("splitter"));
}

void MainWindow::remember_layout() {
  workspace_.preferences.set("geometry", QString::fromLatin1(saveGeometry().toBase64()));
  workspace_.preferences.set("splitter", QString::fromLatin1(splitter_->saveState().toBase64()));
}

void MainWindow::refresh() {
  const Session& session = workspace_.session;
  QString name = qt(session.info().name);
  if (const auto& active = workspace_.cameras.active()) name = qt(active->camera.name);
  if (session.info().kind == SourceKind::kClip || session.info().kind == SourceKind::kStill)
    name = QFileInfo(name).fileName();
  setWindowTitle(name.isEmpty() ? "Whet" : name + " – Whet");

  for (QWidget* widget : chrome_) widget->setVisible(!isFullScreen());
  transport_->setVisible(!isFullScreen());
  panel_->setVisible(!isFullScreen() && workspace_.preferences.get("panel").toBool(true));
}

// Escape undoes the innermost thing that is in the way.
void MainWindow::back_out() {
  if (picture_->notices().dismiss_newest()) return;
  if (workspace_.document.drawing_crop()) {
    workspace_.document.set_drawing_crop(false);
  } else if (!picture_->hasFocus()) {
    picture_->setFocus();
  } else if (workspace_.grid.shown()) {
    workspace_.grid.set_shown(false);
  } else if (isFullScreen()) {
    actions_["full-screen"]->trigger();
  } else {
    workspace_.region.clear();
  }
}

void MainWindow::hold_original(bool held) {
  if (std::exchange(holding_original_, held) == held) return;
  workspace_.viewing.present([&](Presentation& shown) { shown.show_original = held; });
}

// A key reaches the window itself only if the control that has the keyboard did not want it.
bool MainWindow::handle_key(QObject* watched, QKeyEvent& event) {
  if (event.type() == QEvent::ShortcutOverride) {
    if (!control_needs_key(watched, event)) return false;
    event.accept();
    return true;
  }
  const bool pressed = event.type() == QEvent::KeyPress;
  if (event.isAutoRepeat()) return false;
  if (event.key() == Qt::Key_C && (!pressed || (watched == this && event.modifiers() == Qt::NoModifier))) {
    hold_original(pressed);
  }
  if (event.key() == Qt::Key_Escape && pressed && watched == this) back_out();
  return false;
}

bool MainWindow::eventFilter(QObject* watched, QEvent* event) {
  const QEvent::Type type = event->type();
  const bool key = type == QEvent::ShortcutOverride || type == QEvent::KeyPress || type == QEvent::KeyRelease;
  return key && handle_key(watched, *static_cast<QKeyEvent*>(event));
}

void MainWindow::changeEvent(QEvent* event) {
  if (event->type() == QEvent::WindowStateChange) workspace_.events.changed();
  if (event->type() == QEvent::ActivationChange) hold_original(false);
  QMainWindow::changeEvent(event);
}

void MainWindow::closeEvent(QCloseEvent* event) {
  if (const QString loss = cost_of_quitting(workspace_); !loss.isEmpty() && !quitting_) {
    event->ignore();
    ask_to_confirm(*this, loss, "Quit", [this] {
      quitting_ = true;
      close();
    });
    return;
  }
  remember_layout();
}

void MainWindow::dragEnterEvent(QDragEnterEvent* event) {
  if (event->mimeData()->hasUrls()) event->acceptProposedAction();
}

void MainWindow::dropEvent(QDropEvent* event) {
  QStringList files;
  for (const QUrl& url : event->mimeData()->urls()) {
    if (url.isLocalFile()) files << url.toLocalFile();
  }
  if (files.size() > 1 || (files.size() == 1 && QFileInfo(files.front()).isDir())) {
    (new BatchDialog(workspace_, files, this))->open();
    return;
  }
  const QUrl url = event->mimeData()->urls().value(0);
  const QString input = url.isLocalFile() ? url.toLocalFile() : url.toString(QUrl::FullyEncoded);
  if (url.isLocalFile() && input.endsWith(".json", Qt::CaseInsensitive)) {
    workspace_.presets.apply_file(input.toStdString());
  } else if (!input.isEmpty()) {
    workspace_.session.open(input.toStdString());
  }
}

}  // namespace whet::ui
