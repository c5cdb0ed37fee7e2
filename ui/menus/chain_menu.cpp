#include <QApplication>
#include <QClipboard>

#include "filters/registry.h"
#include "ui/dialogs/prompts.h"
#include "ui/menus/menus.h"
#include "ui/model/chain_parts.h"
#include "ui/model/command_line.h"
#include "ui/model/upscaling.h"

namespace whet::ui {
namespace {

void ask_to_save_preset(QWidget& window, PresetShelf& presets) {
  ask_for_text(window, "Save as a preset", "Name", qt(presets.own_origin().value_or("")), [&](const QString& name) {
    const auto save = [&presets, name] { presets.save(name.toStdString()); };
    if (presets.has_own(name.toStdString()) && presets.own_origin() != name.toStdString()) {
      ask_to_confirm(window, "You already have a preset called " + name + ". Replace it?", "Replace", save);
    } else {
      save();
    }
  });
}

void add_preset_commands(QMenu* menu, Actions& actions, Workspace& workspace) {
  QWidget& window = *menu->parentWidget()->window();
  PresetShelf& presets = workspace.presets;
  actions.add_list(menu, "presets", "&Presets", [&](QMenu& list) {
    for (std::size_t index = 0; index < presets.entries().size(); ++index) {
      QAction* entry = list.addAction(as_menu_text(presets.entries()[index].title()));
      entry->setToolTip(as_tooltip(qt(presets.entries()[index].preset.description)));
      QObject::connect(entry, &QAction::triggered, &list, [&presets, index] { presets.apply(index); });
    }
  });
  actions.add(menu,
              {.name = "save-preset", .text = "&Save as a preset…", .keys = {"Ctrl+S"}, .button = "Save", .run = [&] {
                 ask_to_save_preset(window, presets);
               }});
  actions.add(menu, {.name = "load-preset", .text = "&Load a preset file…", .keys = {"Ctrl+L"}, .run = [&] {
                       ask_for_file(window, {.title = "Load a preset", .filter = "Presets (*.json);;All files (*)"},
                                    [&](const QString& path) { presets.apply_file(path.toStdString()); });
                     }});
  actions.add(menu, {.name = "delete-preset",
                     .text = "&Delete this preset…",
                     .keys = {"Ctrl+Shift+Del"},
                     .enabled = [&] { return presets.own_origin().has_value(); },
                     .run =
                         [&] {
                           const std::string name = presets.own_origin().value_or("");
                           ask_to_confirm(window, "Delete the preset " + qt(name) + "?", "Delete",
                                          [&presets, name] { presets.remove(name); });
                         }});
  actions.add(menu, {.name = "copy-command", .text = "&Copy as command", .keys = {"Ctrl+Shift+C"}, .run = [&] {
                       workspace.session.when_arrived([&] {
                         QApplication::clipboard()->setText(qt(format_command(workspace.suggest_export())));
                         workspace.events.notice({.text = "Copied the whet command for this chain."});
                       });
                     }});
}

void add_backend_menu(QMenu* parent, Actions& actions, Workspace& workspace) {
  constexpr std::array kTitles{"&Automatic back end", "&Processor", "&OpenGL", "&CUDA"};
  QMenu* menu = parent->addMenu("&Back end");
  for (std::size_t index = 0; index < kBackendNames.size(); ++index) {
    const auto backend = static_cast<Backend>(index);
    actions.add(menu, {.name = name_of(backend),
                       .text = kTitles.at(index),
                       .keys = {QString("Ctrl+Alt+%1").arg(index + 1)},
                       .checked = [&workspace, backend] { return workspace.filtering.backend() == backend; },
                       .run = [&workspace, backend] { workspace.filtering.set_backend(backend); }});
  }
}

void add_adjustment_commands(QMenu* menu, Actions& actions, Workspace& workspace) {
  ChainDocument& document = workspace.document;
  const auto is_lit = [&] { return running_stage(document.chain(), "light") != nullptr; };
  actions.add(menu,
              {.name = "light", .text = "&Fix light and colour", .keys = {"B"}, .checked = is_lit, .run = [&, is_lit] {
                 document.revise([&](Chain& chain) { set_light(chain, !is_lit()); });
               }});
  actions.add(menu, {.name = "upscale", .text = "Upscale to the &next size", .keys = {"Shift+U"}, .run = [&] {
                       const std::size_t now = upscale_choice_of(document.chain()).value_or(0);
                       choose_upscale(document, workspace.presets, (now + 1) % kUpscaleChoices.size());
                     }});
}

void toggle_pin(Workspace& workspace) {
  const bool pin = !workspace.document.pinned();
  workspace.document.set_pinned(pin);
  if (pin) workspace.grid.set_shown(false);
  workspace.viewing.present([&](Presentation& shown) {
    if (pin && shown.view == View::kResult) shown.view = View::kSideBySide;
  });
}

}  // namespace

void add_chain_menu(QMenuBar& bar, Actions& actions, Workspace& workspace) {
  ChainDocument& document = workspace.document;
  QMenu* menu = bar.addMenu("&Chain");
  actions.add(menu, {.name = "undo",
                     .text = "&Undo",
                     .keys = {"Ctrl+Z"},
                     .enabled = [&] { return document.can_undo(); },
                     .run = [&] { document.undo(); }});
  actions.add(menu, {.name = "redo",
                     .text = "&Redo",
                     .keys = {"Ctrl+Shift+Z", "Ctrl+Y"},
                     .enabled = [&] { return document.can_redo(); },
                     .run = [&] { document.redo(); }});
  menu->addSeparator();
  add_adjustment_commands(menu, actions, workspace);
  actions.add_list(menu, "add-filter", "&Add filter", [&](QMenu& list) {
    for (const FilterSpec& filter : all_filters()) {
      QAction* entry = list.addAction(as_menu_text(qt(filter.label) + "  –  " + qt(filter.help)));
      QObject::connect(entry, &QAction::triggered, &list, [&workspace, &filter] {
        workspace.preferences.set("filters", true);
        workspace.document.add(filter);
      });
    }
  });
  add_preset_commands(menu, actions, workspace);
  menu->addSeparator();
  const auto pinned = [&] { return document.pinned().has_value(); };
  actions.add(menu, {.name = "pin",
                     .text = "P&in this chain as A, to compare with",
                     .keys = {"A"},
                     .button = "Pin as A",
                     .icon = Icon::kPin,
                     .checked = pinned,
                     .run = [&] { toggle_pin(workspace); }});
  actions.add(menu,
              {.name = "swap", .text = "S&wap A and B", .keys = {"X"}, .button = "Swap", .enabled = pinned, .run = [&] {
                 document.swap_with_pinned();
               }});
  menu->addSeparator();
  add_backend_menu(menu, actions, workspace);
}

}  // namespace whet::ui
