#include "ui/menus/menus.h"

namespace whet::ui {
namespace {

void list_microphone_choices(QMenu& list, Workspace& workspace) {
  Microphones& microphones = workspace.microphones;
  const auto add = [&](const std::string& text, const std::string& name) {
    QAction* entry = list.addAction(as_menu_text(qt(text)));
    entry->setCheckable(true);
    entry->setChecked(name == microphones.chosen());
    // A recording's tracks are fixed at its start.
    entry->setEnabled(!workspace.session.status().recording);
    QObject::connect(entry, &QAction::triggered, &list, [&microphones, name] { microphones.choose(name); });
  };
  list.clear();
  add("No microphone", "");
  add("The system’s default", std::string(kDefaultMicrophone));
  list.addSeparator();
  for (const MicrophoneInfo& microphone : microphones.all()) add(microphone.description, microphone.name);
  if (!microphones.problem().empty())
    list.addAction(as_menu_text(as_sentence(microphones.problem())))->setEnabled(false);
}

}  // namespace

void add_audio_menu(QMenuBar& bar, Actions& actions, Workspace& workspace) {
  constexpr int kVolumeStep = 5;
  Volume& volume = workspace.volume;
  QMenu* menu = bar.addMenu("&Audio");
  QAction* mute = actions.add(menu, {.name = "mute",
                                     .text = "&Mute",
                                     .keys = {"Ctrl+Shift+M"},
                                     .icon = Icon::kSpeaker,
                                     .checked = [&] { return volume.muted(); },
                                     .run = [&] { volume.set_muted(!volume.muted()); }});
  QObject::connect(mute, &QAction::toggled, mute,
                   [mute](bool muted) { mute->setIcon(icon(muted ? Icon::kMuted : Icon::kSpeaker)); });
  actions.add(menu, {.name = "louder", .text = "&Louder", .keys = {"Ctrl+Shift+Up"}, .run = [&] {
                       volume.set_percent(volume.percent() + kVolumeStep);
                     }});
  actions.add(menu, {.name = "quieter", .text = "&Quieter", .keys = {"Ctrl+Shift+Down"}, .run = [&] {
                       volume.set_percent(volume.percent() - kVolumeStep);
                     }});
  menu->addSeparator();
  QMenu* list = actions.add_list(menu, "microphones", "Microphone for &recordings", [&](QMenu& choices) {
    list_microphone_choices(choices, workspace);
    workspace.microphones.rescan();
  });
  workspace.microphones.listed.connect(list, [list, &workspace] {
    if (list->isVisible()) list_microphone_choices(*list, workspace);
  });
}

}  // namespace whet::ui
