#include <QApplication>
#include <QFileInfo>

#include "ui/dialogs/batch_dialog.h"
#include "ui/dialogs/export_dialog.h"
#include "ui/dialogs/queue_dialog.h"
#include "ui/menus/menus.h"

namespace whet::ui {
namespace {

// An export reads the input again, which a pipe or a live source cannot do.
bool can_export(const Session& session) {
  return session.has_timeline() ||
         (session.preview() && session.info().kind == SourceKind::kStill && session.input() != "-");
}

void ask_to_export(QWidget& window, Workspace& workspace) {
  // Playing on would slow the samples by which the time is estimated.
  if (!workspace.call.is_on()) workspace.session.player().set_playing(false);
  workspace.session.when_arrived([&] {
    const bool asked_twice = QApplication::activeModalWidget() != nullptr;
    if (can_export(workspace.session) && !asked_twice) (new ExportDialog(workspace, &window))->open();
  });
}

void ask_for_many(QWidget& window, Workspace& workspace, FileQuestion question) {
  const QStringList recent = workspace.preferences.recent_files();
  question.start = recent.empty() ? standard_folder(QStandardPaths::MoviesLocation) : QFileInfo(recent.front()).path();
  ask_for_files(window, question, [&](const QStringList& inputs) {
    if (!inputs.empty()) (new BatchDialog(workspace, inputs, &window))->open();
  });
}

}  // namespace

void add_export_commands(QMenu* menu, Actions& actions, Workspace& workspace) {
  QWidget& window = *menu->parentWidget()->window();
  Exporter& exporter = workspace.exporter;
  ChainDocument& document = workspace.document;
  actions.add(menu, {.name = "crop",
                     .text = "Crop the picture",
                     .keys = {"Shift+C"},
                     .icon = Icon::kCrop,
                     .enabled = [&] { return workspace.session.preview() && !workspace.session.status().recording; },
                     .checked = [&] { return document.drawing_crop() || document.crop(); },
                     .run = [&] { document.set_drawing_crop(!document.drawing_crop()); }});
  actions.add(menu, {.name = "export",
                     .text = "&Export…",
                     .keys = {"Ctrl+E"},
                     .icon = Icon::kExport,
                     .enabled = [&] { return can_export(workspace.session); },
                     .run = [&] { ask_to_export(window, workspace); }});
  actions.add(menu, {.name = "export-files", .text = "Export se&veral files…", .keys = {"Ctrl+B"}, .run = [&] {
                       ask_for_many(window, workspace, {.title = "Choose the files to export"});
                     }});
  actions.add(menu, {.name = "export-folder", .text = "Export a w&hole folder…", .keys = {"Ctrl+Shift+B"}, .run = [&] {
                       ask_for_many(window, workspace,
                                    {.kind = FileQuestion::Kind::kFolder, .title = "Choose the folder to export"});
                     }});
  actions.add(menu,
              {.name = "queue", .text = "Show the ex&port queue", .keys = {"Ctrl+J"}, .button = "Queue", .run = [&] {
                 exporter.view_wanted();
               }});
  actions.add(menu, {.name = "cancel-export",
                     .text = "Cancel all e&xports",
                     .keys = {"Ctrl+Shift+E"},
                     .button = "Cancel",
                     .enabled = [&] { return exporter.running(); },
                     .run = [&] { exporter.cancel_all(); }});
  exporter.view_wanted.connect(&window, [&, dialog = static_cast<QDialog*>(nullptr)]() mutable {
    if (dialog == nullptr) dialog = new QueueDialog(workspace.events, exporter, actions, &window);
    dialog->show();
    dialog->raise();
    dialog->activateWindow();
  });
}

}  // namespace whet::ui
