// What the window's models share: a way to say that something changed, a way to tell the user, and a
// way to work off the interface thread.
#pragma once

#include <QStringList>
#include <cstdint>
#include <functional>

#include "ui/base/dispatcher.h"
#include "ui/base/signal.h"
#include "ui/base/strings.h"

namespace whet::ui {

struct Notice {
  enum class Kind : std::uint8_t { kNews, kWarning, kError };  // an error stays until it is dismissed

  Kind kind = Kind::kNews;
  QString text;
  QString topic;         // it replaces the last notice on this topic; with no text, it only withdraws that
  QStringList commands;  // to be typed in a terminal; they are shown below the text, and can be copied
  QString remedy_name;
  std::function<void()> remedy;
};

// `go_ahead` is called only if the user agrees.
struct Question {
  QString text;
  QString verb;
  std::function<void()> go_ahead;
};

struct Events {
  void report_error(std::string_view message) const { notice({.kind = Notice::Kind::kError, .text = qt(message)}); }
  // With a button that opens the file's folder.
  void report_saved(const QString& what, const std::string& path) const;

  // Anything that a menu or panel shows, except for what changes with every frame.
  Signal<> changed;
  Signal<Notice> notice;
  Signal<Question> ask;
  Dispatcher dispatcher;
  Worker worker{dispatcher, [this](const std::string& message) { report_error(message); }};
};

}  // namespace whet::ui
