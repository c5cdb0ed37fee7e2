// Small pieces that the panels share. A click never moves the keyboard to a button or slider, so Space
// and the other keys keep working after one.
#pragma once

#include <QComboBox>
#include <QLabel>
#include <QPushButton>
#include <QScrollArea>
#include <QSlider>
#include <QToolButton>
#include <functional>

#include "ui/base/icons.h"
#include "ui/base/theme.h"

namespace whet::ui {

void draw_rounded(QPainter& painter, const QRectF& box, const QColor& fill, const QColor& outline, double radius);
void draw_knob(QPainter& painter, const QPointF& centre, const QColor& fill, bool focused);

// A rounded surface for other widgets.
class Card : public QWidget {
 public:
  explicit Card(const QColor& fill = colour::kCard, const QColor& outline = Qt::transparent)
      : fill_(fill), outline_(outline) {}

 protected:
  void paintEvent(QPaintEvent* event) override;

 private:
  QColor fill_;
  QColor outline_;
};

// It ignores the wheel unless it has the keyboard, so that scrolling a panel changes no value.
class Slider : public QSlider {
 public:
  explicit Slider(const QString& name);

 protected:
  void keyPressEvent(QKeyEvent* event) override;
  void wheelEvent(QWheelEvent* event) override;
};

// Its text is never read as markup.
QLabel* make_label(const QString& text = {}, const QColor& ink = colour::kText);
QPushButton* make_button(const QString& text, std::function<void()> clicked);
QToolButton* make_icon_button(Icon which, const QString& name, std::function<void()> clicked);
QToolButton* make_action_button(QAction* action, Qt::ToolButtonStyle style);
// The heading of something that `toggle` folds and unfolds.
QToolButton* make_fold_button(const QString& name, QAction* toggle);
void show_fold(QToolButton& button, bool unfolded, const QString& text);
// The name at the left of a control. All have one width, so that the controls line up.
QLabel* make_row_label(const QString& text);
QComboBox* make_combo(const QString& name);
// Scrolls `content` up and down only.
QScrollArea* make_scroller(QWidget* content);

// Its widgets are deleted later, so one of them may be the caller.
void clear_layout(QLayout& layout);
// Makes Tab follow the layout, for a widget whose children were not made in that order.
void order_tabs_by_layout(QWidget& root);

// `wanted`, or as much of it as a window can have on that widget's screen.
QSize room_for(const QWidget& window, const QSize& wanted);
// A label wraps only between words, and a path is one long word. This lets long words break.
QString breakable(QString text);

void set_ink(QWidget& widget, const QColor& ink, QPalette::ColorRole role = QPalette::WindowText);
QFont scaled_font(const QWidget& widget, double scale, bool bold = false);

}  // namespace whet::ui
