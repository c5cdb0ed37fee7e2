#include <algorithm>

#include "ui/menus/menus.h"
#include "ui/picture/navigation.h"

namespace whet::ui {
namespace {

void show_grid(Workspace& workspace) {
  const bool is_watched = workspace.call.is_on() || workspace.session.status().recording;
  if (is_watched && !workspace.grid.shown()) {
    workspace.events.notice(
        {.kind = Notice::Kind::kWarning,
         .text = "The grid runs several chains at once, so the call or the recording may stutter until you leave it.",
         .topic = "grid"});
  }
  workspace.grid.set_shown(true);
}

void add_grid_commands(QMenu* menu, Actions& actions, Workspace& workspace) {
  Grid& grid = workspace.grid;
  const auto shown = [&] { return grid.shown(); };
  actions.add(menu,
              {.name = "grid", .text = "&Grid", .keys = {"5"}, .checked = shown, .run = [&] { show_grid(workspace); }});
  actions.add(menu, {.name = "strengths", .text = "Grid of streng&ths", .keys = {"6"}, .run = [&] {
                       grid.set_subject(dials_of({}).front().title);
                       show_grid(workspace);
                     }});
  actions.add(menu,
              {.text = "Choose the &next pane", .keys = {"N"}, .enabled = shown, .run = [&] { grid.choose_next(1); }});
  actions.add(menu, {.text = "Choose the pre&vious pane", .keys = {"Shift+N"}, .enabled = shown, .run = [&] {
                       grid.choose_next(-1);
                     }});
}

void add_comparison_commands(QMenu* menu, Actions& actions, Workspace& workspace) {
  Grid& grid = workspace.grid;
  for (std::size_t index = 0; index < kViewNames.size(); ++index) {
    const auto view = static_cast<View>(index);
    actions.add(menu, {.name = kViewNames.at(index),
                       .text = "&" + as_title(kViewNames.at(index)),
                       .keys = {QString::number(index + 1)},
                       .checked = [&, view] { return !grid.shown() && workspace.viewing.presentation().view == view; },
                       .run =
                           [&, view] {
                             grid.set_shown(false);
                             workspace.viewing.present([&](Presentation& shown) { shown.view = view; });
                           }});
  }
  add_grid_commands(menu, actions, workspace);
  actions.add(menu,
              {.name = "original",
               .text = "Show the &original\tHold C",
               .checked = [&] { return workspace.viewing.presentation().show_original; },
               .run =
                   [&] {
                     workspace.viewing.present([](Presentation& shown) { shown.show_original = !shown.show_original; });
                   }});
  const auto add_wipe = [&](const QString& text, const QString& key, double distance) {
    actions.add(menu, {.text = text,
                       .keys = {key},
                       .enabled = [&] { return !grid.shown() && workspace.viewing.presentation().view == View::kWipe; },
                       .run =
                           [&workspace, distance] {
                             workspace.viewing.present([&](Presentation& shown) {
                               shown.wipe = std::clamp(shown.wipe + distance, 0.0, 1.0);
                             });
                           }});
  };
  add_wipe("Move the wipe left", "[", -0.025);
  add_wipe("Move the wipe right", "]", 0.025);
}

void add_zoom_commands(QMenu* menu, Actions& actions, Workspace& workspace) {
  const auto has_picture = [&] { return workspace.session.preview().has_value(); };
  const std::optional<double>& zoom = workspace.viewing.presentation().viewport.zoom;
  actions.add(menu, {.name = "fit",
                     .text = "&Fit the window",
                     .keys = {"0", "Ctrl+0"},
                     .button = "Fit",
                     .enabled = has_picture,
                     .checked = [&] { return workspace.session.preview() && !zoom; },
                     .run = [&] { zoom_to(workspace, std::nullopt); }});
  actions.add(menu, {.name = "actual-size",
                     .text = "&Exact pixels",
                     .keys = {"Z", "Ctrl+1"},
                     .button = "1:1",
                     .enabled = has_picture,
                     .checked = [&] { return zoom == 1; },
                     .run = [&] { zoom_to(workspace, 1); }});
  actions.add(menu,
              {.name = "zoom-in", .text = "Zoom &in", .keys = {"+", "=", "Ctrl++"}, .enabled = has_picture, .run = [&] {
                 zoom_by_step(workspace, 1);
               }});
  actions.add(menu,
              {.name = "zoom-out", .text = "Zoom o&ut", .keys = {"-", "Ctrl+-"}, .enabled = has_picture, .run = [&] {
                 zoom_by_step(workspace, -1);
               }});
  add_arrow_menu(
      menu, actions, "Pan", "Shift", [&] { return can_pan(workspace); },
      [&](int across, int down) {
        pan_by(workspace, QPointF(across, down) * workspace.viewing.presentation().viewport.height / -8);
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
  add_comparison_commands(menu, actions, workspace);
  menu->addSeparator();
  add_zoom_commands(menu, actions, workspace);
  Command loupe = toggle_command(workspace, "loupe", "1:1 loupe, while the picture is re&duced", "G");
  loupe.button = "1:1 loupe";
  actions.add(menu, loupe)
      ->setToolTip(as_tooltip("While the picture is reduced, point at it to see that part at 1:1. Click to keep it in "
                              "view, side by side. (G)"));
  menu->addSeparator();
  actions.add(menu, toggle_command(workspace, "panel", "Side &panel", "F9"));
  actions.add(menu, toggle_command(workspace, "apart", "Sharpen and Denoise, apart", "F7"));
  actions.add(menu, toggle_command(workspace, "filters", "The filters' &cards", "F8", false));
  actions.add(menu, {.name = "full-screen",
                     .text = "Fu&ll screen",
                     .keys = {"F", "F11"},
                     .checked = [&] { return window.isFullScreen(); },
                     .run = [&] { window.setWindowState(window.windowState() ^ Qt::WindowFullScreen); }});
}

}  // namespace whet::ui
