#include <algorithm>

#include "ui/menus/menus.h"
#include "ui/picture/navigation.h"

namespace whet::ui {
namespace {

void add_comparison_commands(QMenu* menu, Actions& actions, Session& session) {
  for (std::size_t index = 0; index < kViewNames.size(); ++index) {
    const auto view = static_cast<View>(index);
    actions.add(menu, {.name = kViewNames.at(index),
                       .text = "&" + as_title(kViewNames.at(index)),
                       .keys = {QString::number(index + 1)},
                       .checked = [&session, view] { return session.presentation().view == view; },
                       .run = [&session, view] { session.present([&](Presentation& shown) { shown.view = view; }); }});
  }
  actions.add(
      menu, {.name = "original",
             .text = "Show the &original\tHold C",
             .checked = [&] { return session.presentation().show_original; },
             .run = [&] { session.present([](Presentation& shown) { shown.show_original = !shown.show_original; }); }});
  const auto add_wipe = [&](const QString& text, const QString& key, double distance) {
    actions.add(menu, {.text = text,
                       .keys = {key},
                       .enabled = [&session] { return session.presentation().view == View::kWipe; },
                       .run =
                           [&session, distance] {
                             session.present([&](Presentation& shown) {
                               shown.wipe = std::clamp(shown.wipe + distance, 0.0, 1.0);
                             });
                           }});
  };
  add_wipe("Move the wipe left", "[", -0.025);
  add_wipe("Move the wipe right", "]", 0.025);
}

void add_zoom_commands(QMenu* menu, Actions& actions, Session& session) {
  const auto has_picture = [&] { return session.preview().has_value(); };
  const std::optional<double>& zoom = session.presentation().viewport.zoom;
  actions.add(menu, {.name = "fit",
                     .text = "&Fit the window",
                     .keys = {"0", "Ctrl+0"},
                     .button = "Fit",
                     .enabled = has_picture,
                     .checked = [&] { return session.preview() && !zoom; },
                     .run = [&] { zoom_to(session, std::nullopt); }});
  actions.add(menu, {.name = "actual-size",
                     .text = "&Exact pixels",
                     .keys = {"Z", "Ctrl+1"},
                     .button = "1:1",
                     .enabled = has_picture,
                     .checked = [&] { return zoom == 1; },
                     .run = [&] { zoom_to(session, 1); }});
  actions.add(menu,
              {.name = "zoom-in", .text = "Zoom &in", .keys = {"+", "=", "Ctrl++"}, .enabled = has_picture, .run = [&] {
                 zoom_by_step(session, 1);
               }});
  actions.add(menu,
              {.name = "zoom-out", .text = "Zoom o&ut", .keys = {"-", "Ctrl+-"}, .enabled = has_picture, .run = [&] {
                 zoom_by_step(session, -1);
               }});
  add_arrow_menu(
      menu, actions, "Pan", "Shift", [&] { return can_pan(session); },
      [&](int across, int down) {
        pan_by(session, QPointF(across, down) * session.presentation().viewport.height / -8);
      });
}

}  // namespace

void add_arrow_menu(QMenu* parent, Actions& actions, const QString& verb, const QString& modifier,
                    const std::function<bool()>& enabled, const std::function<void(int, int)>& move) {
  QMenu* menu = parent->addMenu(verb);
  const auto add = [&](const QString& arrow, int across, int down) {
    actions.add(menu, {.text = verb + " " + arrow.toLower(),
                       .keys = {modifier + "+" + arrow},
                       .enabled = enabled,
                       .run = [move, across, down] { move(across, down); }});
  };
  add("Left", -1, 0);
  add("Right", 1, 0);
  add("Up", 0, -1);
  add("Down", 0, 1);
}

void add_view_menu(QMenuBar& bar, Actions& actions, Workspace& workspace) {
  QWidget& window = *bar.window();
  QMenu* menu = bar.addMenu("&View");
  add_comparison_commands(menu, actions, workspace.session);
  menu->addSeparator();
  add_zoom_commands(menu, actions, workspace.session);
  Command loupe = toggle_command(workspace, "loupe", "1:1 loupe, while the picture is re&duced", "G");
  loupe.button = "1:1 loupe";
  actions.add(menu, loupe);
  menu->addSeparator();
  actions.add(menu, toggle_command(workspace, "panel", "Side &panel", "F9"));
  actions.add(menu, toggle_command(workspace, "filters", "The filters' &cards", "F8", false));
  actions.add(menu, {.name = "full-screen",
                     .text = "Fu&ll screen",
                     .keys = {"F", "F11"},
                     .checked = [&] { return window.isFullScreen(); },
                     .run = [&] { window.setWindowState(window.windowState() ^ Qt::WindowFullScreen); }});
}

}  // namespace whet::ui
