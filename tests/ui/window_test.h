// Drives the real window as a user would: by keys, by the mouse, and by controls' accessible names.
#pragma once

#include <gmock/gmock.h>

#include <QDialog>
#include <QTest>
#include <memory>

#include "support/clips.h"
#include "support/pictures.h"
#include "ui/main_window.h"

namespace whet::ui {

class WindowTest : public ::testing::Test {
 protected:
  // Closes any earlier window, and starts as the program does, with settings in `folder`.
  void start(Launch launch = {.chain = parse_chain("um")});
  void quit();
  // Ends paused on the first frame of a one-second clip, which has sound.
  std::string open_clip();

  // Runs the event loop until the condition holds.
  [[nodiscard]] static bool until(const std::function<bool()>& condition);
  [[nodiscard]] bool notifies(const std::string& words) const;
  [[nodiscard]] bool shows_frame(int number) const;
  // Holds once the picture on screen is that chain's result.
  [[nodiscard]] bool shows_result_of(const std::string& spelling) const;

  void press(Qt::Key key, Qt::KeyboardModifiers modifiers = {}) const;
  // The visible control with that accessible name or text, in the dialog if one is open; or null.
  QWidget* find_control(const QString& name, int nth = 0) const;
  // The same, but it throws if there is none.
  QWidget* control(const QString& name, int nth = 0) const;
  void click(const QString& name, int nth = 0) const;
  void type_into(const QString& name, const QString& text) const;
  void pick(const QString& combo, const QString& item) const;
  void add_filter(const QString& label) const;
  void drag(const QPoint& from, const QPoint& to, Qt::KeyboardModifiers modifiers = {}) const;
  // With its details unfolded.
  void open_export_dialog() const;
  void drop(const std::vector<std::string>& paths) const;
  // The text of all the notices, in view or waiting.
  std::string notices() const;
  std::string chain() const { return format_chain(workspace->document.chain()); }
  Session& session() const { return workspace->session; }

  bool unfolds_filters = true;  // at the start
  test::TemporaryFolder folder;
  bool plays_audio = false;
  std::unique_ptr<Workspace> workspace;
  std::unique_ptr<MainWindow> window;
};

}  // namespace whet::ui
