#include <QFileInfo>

#include "media/output_format.h"
#include "ui/dialogs/prompts.h"
#include "ui/menus/menus.h"

namespace whet::ui {
namespace {

void ask_for_input(QWidget& window, Workspace& workspace) {
  const QStringList recent = workspace.preferences.recent_files();
  QStringList patterns;
  for (const auto extensions : {video_extensions(), still_extensions()}) {
    // Cameras write capitals, and some desktops' dialogs tell them apart.
    for (const std::string_view extension : extensions)
      patterns << "*." + qt(extension) << "*." + qt(extension).toUpper();
  }
  const FileQuestion question{
      .title = "Open a video or a picture",
      .start = recent.empty() ? standard_folder(QStandardPaths::MoviesLocation) : QFileInfo(recent.front()).path(),
      .filter = "Videos and pictures (" + patterns.join(' ') + ");;All files (*)"};
  ask_for_file(window, question, [&workspace](const QString& path) { workspace.session.open(path.toStdString()); });
}

void add_input_entry(QMenu& menu, Session& session, const QString& text, const std::string& input, const QString& tip) {
  QAction* entry = menu.addAction(as_menu_text(text));
  entry->setToolTip(as_tooltip(tip));
  QObject::connect(entry, &QAction::triggered, &menu, [&session, input] { session.open(input); });
}

void open_next_camera(Workspace& workspace) {
  const std::vector<Camera>& all = workspace.cameras.all();
  const std::optional<ActiveCamera>& active = workspace.cameras.active();
  const auto now = active ? std::ranges::find(all, active->camera.identity, &Camera::identity) : all.end();
  workspace.session.open((now == all.end() || now + 1 == all.end() ? all.front() : *(now + 1)).device);
}

void ask_for_stream(QWidget& window, Session& session, const QString& label, const std::string& suggestion) {
  ask_for_text(window, "Open a stream", label, qt(suggestion),
               [&session](const QString& address) { session.open(address.toStdString()); });
}

void list_streams(QMenu& list, QWidget& window, Workspace& workspace) {
  for (const auto& [shown, address] : workspace.streams.all()) {
    if (address) {
      add_input_entry(list, workspace.session, qt(shown), *address, {});
      continue;
    }
    QObject::connect(list.addAction(as_menu_text(qt(shown)) + "…"), &QAction::triggered, &list, [&, known = shown] {
      ask_for_stream(window, workspace.session, "Add its password or key, which Whet does not store", known);
    });
  }
}

void add_input_commands(QMenu* menu, Actions& actions, Workspace& workspace) {
  QWidget& window = *menu->parentWidget()->window();
  Session& session = workspace.session;
  actions.add(menu, {.name = "open", .text = "&Open…", .keys = {"Ctrl+O"}, .icon = Icon::kOpen, .run = [&] {
                       ask_for_input(window, workspace);
                     }});
  actions.add_list(menu, "recent", "Open &recent", [&](QMenu& list) {
    for (const QString& path : workspace.preferences.recent_files()) {
      add_input_entry(list, session, QFileInfo(path).fileName(), path.toStdString(), path);
    }
    if (list.isEmpty()) list.addAction("Nothing yet")->setEnabled(false);
  });
  actions.add(menu,
              {.name = "stream", .text = "Open a s&tream…", .keys = {"Ctrl+U"}, .icon = Icon::kStream, .run = [&] {
                 ask_for_stream(window, session, "Address, such as rtsp://camera.local/live", {});
               }});
  actions.add_list(menu, "streams", "Recent stre&ams", [&](QMenu& list) {
    list_streams(list, window, workspace);
    if (list.isEmpty()) list.addAction("Nothing yet")->setEnabled(false);
  });
  actions.add_list(menu, "cameras", "&Camera", [&](QMenu& list) {
    for (const Camera& camera : workspace.cameras.all()) {
      add_input_entry(list, session, qt(camera.name), camera.device,
                      qt(camera.problem.empty() ? camera.device : camera.problem));
    }
    if (list.isEmpty()) list.addAction("No camera is plugged in")->setEnabled(false);
  });
  actions.add(menu, {.name = "next-camera",
                     .text = "&Next camera",
                     .keys = {"Ctrl+K"},
                     .enabled = [&] { return !workspace.cameras.all().empty(); },
                     .run = [&] { open_next_camera(workspace); }});
  actions.add(
      menu,
      {.name = "demo", .text = "Play the &demo", .keys = {"Ctrl+D"}, .button = "Demo", .icon = Icon::kDemo, .run = [&] {
         session.open("demo");
       }});
  actions.add(menu, {.name = "close",
                     .text = "C&lose",
                     .keys = {"Ctrl+W"},
                     .enabled = [&] { return !session.input().empty(); },
                     .run = [&] { session.close(); }});
}

void add_call_commands(QMenu* menu, Actions& actions, Call& call) {
  const auto is_possible = [&] { return call.is_on() || call.can_start(); };
  actions
      .add(menu, {.name = "call",
                  .text = "&Use in calls",
                  .keys = {"Ctrl+Shift+V"},
                  .icon = Icon::kCall,
                  .enabled = is_possible,
                  .checked = [&] { return call.is_on(); },
                  .run = [&] { call.is_on() ? call.stop() : call.start(kFirstFreeLoopback); }})
      ->setAutoRepeat(false);
  const auto is_pipewire = [&] { return call.output() == kPipeWireCamera; };
  actions
      .add(menu, {.name = "pipewire",
                  .text = "Use in calls through Pipe&Wire",
                  .keys = {"Ctrl+Shift+W"},
                  .enabled = is_possible,
                  .checked = is_pipewire,
                  .run = [&, is_pipewire] { is_pipewire() ? call.stop() : call.start(kPipeWireCamera); }})
      ->setAutoRepeat(false);
}

void add_output_commands(QMenu* menu, Actions& actions, Workspace& workspace) {
  QWidget& window = *menu->parentWidget()->window();
  Session& session = workspace.session;
  actions
      .add(menu, {.name = "snapshot",
                  .text = "Take a &snapshot",
                  .keys = {"S"},
                  .button = "Snapshot",
                  .icon = Icon::kSnapshot,
                  .enabled = [&] { return session.preview().has_value(); },
                  .run = [&] { workspace.captures.take_snapshot(); }})
      ->setAutoRepeat(false);
  actions
      .add(menu, {.name = "comparison-snapshot",
                  .text = "Take a snapshot of the compar&ison",
                  .keys = {"Shift+S"},
                  .button = "Save as a picture",
                  .enabled = [&] { return session.preview().has_value(); },
                  .run = [&] { workspace.captures.take_comparison_snapshot(); }})
      ->setAutoRepeat(false);
  QAction* record = actions.add(menu, {.name = "record",
                                       .text = "Record a camera or strea&m",
                                       .keys = {"R"},
                                       .button = "Record",
                                       .icon = Icon::kRecord,
                                       .enabled = [&] { return workspace.captures.can_record(); },
                                       .checked = [&] { return session.status().recording; },
                                       .run = [&] { workspace.captures.toggle_recording(); }});
  record->setAutoRepeat(false);
  QObject::connect(record, &QAction::toggled, record,
                   [record](bool on) { record->setIconText(on ? "Stop" : "Record"); });
  actions.add(
      menu,
      {.name = "capture-folder", .text = "&Folder for snapshots and recordings…", .keys = {"Ctrl+Shift+F"}, .run = [&] {
         ask_for_file(window,
                      {.kind = FileQuestion::Kind::kFolder,
                       .title = "Folder for snapshots and recordings",
                       .start = workspace.preferences.get("capture_folder").toString()},
                      [&](const QString& folder) { workspace.preferences.set("capture_folder", folder); });
       }});
  menu->addSeparator();
  add_export_commands(menu, actions, workspace);
}

}  // namespace

void add_file_menu(QMenuBar& bar, Actions& actions, Workspace& workspace) {
  QMenu* menu = bar.addMenu("&File");
  add_input_commands(menu, actions, workspace);
  menu->addSeparator();
  add_call_commands(menu, actions, workspace.call);
  menu->addSeparator();
  add_output_commands(menu, actions, workspace);
  menu->addSeparator();
  actions.add(menu, {.name = "quit", .text = "&Quit", .keys = {"Ctrl+Q"}, .run = [&] { bar.window()->close(); }});
}

}  // namespace whet::ui
