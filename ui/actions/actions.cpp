#include "ui/actions/actions.h"

#include <stdexcept>

namespace whet::ui {
namespace {

template <typename Kind>
Kind* find_named(const QObject& owner, std::string_view name) {
  auto* found = owner.findChild<Kind*>(qt(name));
  if (found == nullptr) throw std::logic_error("no action or menu is called " + std::string(name));
  return found;
}

}  // namespace

Actions::Actions(Events& events, QWidget& window) : window_(window) {
  events.changed.connect(this, [this] { refresh(); });
}

QAction* Actions::add(QMenu* menu, const Command& command) {
  auto* action = new QAction(icon(command.icon), command.text, &window_);
  action->setObjectName(qt(command.name));
  action->setIconVisibleInMenu(false);
  action->setCheckable(static_cast<bool>(command.checked));
  QList<QKeySequence> keys;
  for (const QString& key : command.keys) keys << QKeySequence(key);
  action->setShortcuts(keys);
  if (!keys.empty())
    action->setToolTip(action->iconText() + " (" + keys.front().toString(QKeySequence::NativeText) + ")");
  if (!command.button.isEmpty()) action->setIconText(command.button);
  connect(action, &QAction::triggered, this, [this, run = command.run] {
    run();
    // A click ticks an entry by itself, whether or not anything came of it.
    refresh();
  });
  menu->addAction(action);
  window_.addAction(action);
  commands_.emplace_back(action, command);
  return action;
}

QMenu* Actions::add_list(QMenu* parent, std::string_view name, const QString& title, std::function<void(QMenu&)> fill) {
  QMenu* list = parent->addMenu(title);
  list->setObjectName(qt(name));
  list->setToolTipsVisible(true);
  connect(list, &QMenu::aboutToShow, this, [list, fill = std::move(fill)] {
    list->clear();
    fill(*list);
  });
  return list;
}

QAction* Actions::operator[](std::string_view name) const { return find_named<QAction>(window_, name); }

QMenu* Actions::menu(std::string_view name) const { return find_named<QMenu>(window_, name); }

void Actions::refresh() const {
  for (const auto& [action, command] : commands_) {
    if (command.enabled) action->setEnabled(command.enabled());
    if (command.checked) action->setChecked(command.checked());
  }
}

}  // namespace whet::ui
