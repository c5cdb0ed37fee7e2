// Puts the menus, bars, picture and panel together, and handles what concerns the window as a whole.
#pragma once

#include <QMainWindow>
#include <QSplitter>

#include "ui/actions/actions.h"
#include "ui/model/workspace.h"

namespace whet::ui {

class PictureArea;

class MainWindow : public QMainWindow {
 public:
  // The workspace must outlive it.
  explicit MainWindow(Workspace& workspace);

  void remember_layout();

 protected:
  bool eventFilter(QObject* watched, QEvent* event) override;
  void changeEvent(QEvent* event) override;
  void closeEvent(QCloseEvent* event) override;
  void dragEnterEvent(QDragEnterEvent* event) override;
  void dropEvent(QDropEvent* event) override;

 private:
  void add_menus();
  void lay_out();
  void restore_layout();
  void refresh();
  void back_out();
  bool handle_key(QObject* watched, QKeyEvent& event);
  void hold_original(bool held);

  Workspace& workspace_;
  Actions actions_;
  PictureArea* picture_ = nullptr;
  QSplitter* splitter_ = new QSplitter;
  QWidget* panel_ = nullptr;
  QWidget* transport_ = nullptr;
  std::vector<QWidget*> chrome_;  // what full screen hides, besides those two
  bool holding_original_ = false;
  bool quitting_ = false;
};

}  // namespace whet::ui
