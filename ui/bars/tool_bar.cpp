#include <QLayout>
#include <QMenu>

#include "ui/bars/bars.h"
#include "ui/base/widgets.h"

namespace whet::ui {
namespace {

// Where it is too narrow, buttons give up their words and then their places, the least needed first. Qt's own way would
// hide those at the end, which are the outputs.
class ToolBar : public QToolBar {
 public:
  explicit ToolBar(const Actions& actions) : QToolBar("Tools") {
    setAccessibleName("Tools");
    setMovable(false);
    setContextMenuPolicy(Qt::PreventContextMenu);
    setContentsMargins(4, 0, 6, 2);

    auto* inputs = new QMenu(this);
    inputs->addActions({actions["open"], actions.menu("recent")->menuAction(), actions["stream"],
                        actions.menu("streams")->menuAction(), actions["demo"]});
    add_list(*inputs, Icon::kOpen, "Open");
    add_list(*actions.menu("cameras"), Icon::kCamera, "Camera");
    addSeparator();
    for (const std::string_view view : kViewNames) add(actions[view], kNever, kViews);
    add(actions["grid"], kNever, kViews);
    addSeparator();
    for (const char* name : {"fit", "actual-size"}) add(actions[name], kNever, kLesserButtons);
    add(actions["pin"], kLeastWords, kLesserButtons);
    auto* space = new QWidget;
    space->setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Preferred);
    addWidget(space);
    add(actions["call"], kAllWords);
    add(actions["snapshot"], kSnapshotWord);
    for (const char* name : {"record", "export"}) add(actions[name], kAllWords);
  }

 protected:
  void resizeEvent(QResizeEvent* event) override {
    for (int squeeze = 0; squeeze < kNever; ++squeeze) {
      for (const auto& [button, place, loses_words, leaves] : tools_) {
        if (!button->icon().isNull()) {
          button->setToolButtonStyle(squeeze < loses_words ? Qt::ToolButtonTextBesideIcon : Qt::ToolButtonIconOnly);
        }
        place->setVisible(squeeze < leaves);
      }
      layout()->invalidate();
      if (sizeHint().width() <= width()) break;
    }
    QToolBar::resizeEvent(event);
  }

 private:
  // What is given up, in order.
  enum Squeeze : std::uint8_t {
    kLeastWords = 1,
    kLesserWords,
    kSnapshotWord,
    kLesserButtons,
    kAllWords,
    kViews,
    kNever
  };

  struct Tool {
    QToolButton* button;
    QAction* place;
    Squeeze loses_words;
    Squeeze leaves;
  };

  void add(QAction* action, Squeeze loses_words, Squeeze leaves = kNever) {
    QToolButton* button =
        make_action_button(action, action->icon().isNull() ? Qt::ToolButtonTextOnly : Qt::ToolButtonTextBesideIcon);
    button->setPopupMode(QToolButton::InstantPopup);
    button->setFocusPolicy(Qt::NoFocus);  // each has a key, and Tab should reach the sliders soon
    tools_.push_back({button, addWidget(button), loses_words, leaves});
  }

  void add_list(QMenu& list, Icon picture, const QString& text) {
    list.setIcon(icon(picture));
    list.menuAction()->setIconText(text + " ▾");
    list.menuAction()->setToolTip(text);
    list.menuAction()->setIconVisibleInMenu(false);
    add(list.menuAction(), kLesserWords);
  }

  std::vector<Tool> tools_;
};

}  // namespace

QToolBar* make_tool_bar(const Actions& actions) { return new ToolBar(actions); }

}  // namespace whet::ui
