// The menus, one file each. Together they hold everything that the window can do.
#pragma once

#include <QMenuBar>

#include "ui/actions/actions.h"
#include "ui/model/workspace.h"

namespace whet::ui {

void add_file_menu(QMenuBar& bar, Actions& actions, Workspace& workspace);
void add_chain_menu(QMenuBar& bar, Actions& actions, Workspace& workspace);
void add_playback_menu(QMenuBar& bar, Actions& actions, Workspace& workspace);
void add_audio_menu(QMenuBar& bar, Actions& actions, Workspace& workspace);
void add_view_menu(QMenuBar& bar, Actions& actions, Workspace& workspace);
void add_measure_menu(QMenuBar& bar, Actions& actions, Workspace& workspace);

void add_export_commands(QMenu* menu, Actions& actions, Workspace& workspace);

// An entry that turns a remembered setting off and on.
inline Command toggle_command(Workspace& workspace, std::string_view key, const QString& text, const QString& shortcut,
                              bool at_first = true) {
  const auto is_on = [&workspace, key, at_first] { return workspace.preferences.get(qt(key)).toBool(at_first); };
  return {.name = key, .text = text, .keys = {shortcut}, .checked = is_on, .run = [&workspace, key, is_on] {
            workspace.preferences.set(qt(key), !is_on());
            workspace.events.changed();
          }};
}

// Adds a submenu of four entries, whose keys are the arrows with `modifier`.
void add_arrow_menu(QMenu* parent, Actions& actions, const QString& verb, const QString& modifier,
                    const std::function<bool()>& enabled, const std::function<void(int, int)>& move);

}  // namespace whet::ui
