// Messages that float over the picture, each with what to try. Only the newest shows, and the others wait beneath it.
#pragma once

#include <QTimer>
#include <QToolButton>
#include <vector>

#include "ui/model/events.h"

namespace whet::ui {

class NoticeStack : public QObject {
 public:
  NoticeStack(Events& events, QWidget& host);

  // At the top of `host`, below `head` rows.
  void arrange(int head);
  // False if there was none.
  bool dismiss_newest();

 private:
  struct Held {
    QWidget* card = nullptr;
    QToolButton* more = nullptr;
    Notice notice;
  };

  void add(const Notice& notice);
  Held make_card(const Notice& notice);
  void dismiss(QWidget* card);
  void show_newest();

  QWidget& host_;
  int head_ = 0;
  std::vector<Held> held_;  // oldest first
  QTimer expiry_;           // of the one that shows
};

}  // namespace whet::ui
