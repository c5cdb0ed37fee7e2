// Every action is described once: its menu entry, key, button and the state that it shows.
#pragma once

#include <QAction>
#include <QMenu>
#include <functional>
#include <string_view>
#include <vector>

#include "ui/base/icons.h"
#include "ui/model/events.h"

namespace whet::ui {

struct Command {
  std::string_view name;  // by which buttons and tests find it
  QString text;
  QStringList keys;
  QString button;  // shorter text for a button
  Icon icon = Icon::kNone;
  std::function<bool()> enabled;  // optional
  std::function<bool()> checked;  // optional
  std::function<void()> run;
};

class Actions : public QObject {
 public:
  Actions(Events& events, QWidget& window);

  // Its keys work even while the menus are hidden.
  QAction* add(QMenu* menu, const Command& command);
  // `fill` makes its entries afresh whenever it opens.
  QMenu* add_list(QMenu* parent, std::string_view name, const QString& title, std::function<void(QMenu&)> fill);

  QAction* operator[](std::string_view name) const;
  QMenu* menu(std::string_view name) const;

  void refresh() const;

 private:
  QWidget& window_;
  std::vector<std::pair<QAction*, Command>> commands_;
};

}  // namespace whet::ui
