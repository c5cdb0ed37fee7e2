#include "ui/base/widgets.h"

#include <QAction>
#include <QLayout>
#include <QPainter>
#include <QRegularExpression>
#include <QScreen>
#include <QWheelEvent>

namespace whet::ui {
namespace {

// It means the clip's start. With no clip to take it, it must still not throw a setting to its lowest.
bool is_home(const QKeyEvent& event) { return event.key() == Qt::Key_Home; }

// Scrolling a panel must neither change a choice nor stop at one.
class Combo : public QComboBox {
 protected:
  void wheelEvent(QWheelEvent* event) override { event->ignore(); }
  void keyPressEvent(QKeyEvent* event) override { is_home(*event) ? event->ignore() : QComboBox::keyPressEvent(event); }
};

void gather_tab_stops(QLayout* layout, std::vector<QWidget*>& stops) {
  for (int index = 0; layout != nullptr && index < layout->count(); ++index) {
    QWidget* widget = layout->itemAt(index)->widget();
    if (const auto* scroller = qobject_cast<QScrollArea*>(widget)) widget = scroller->widget();
    if (widget != nullptr && (widget->focusPolicy() & Qt::TabFocus) != 0) stops.push_back(widget);
    gather_tab_stops(widget != nullptr ? widget->layout() : layout->itemAt(index)->layout(), stops);
  }
}

}  // namespace

void draw_rounded(QPainter& painter, const QRectF& box, const QColor& fill, const QColor& outline, double radius) {
  painter.save();
  painter.setRenderHint(QPainter::Antialiasing);
  const bool outlined = outline.alpha() > 0;
  painter.setPen(outlined ? QPen(outline) : QPen(Qt::NoPen));
  painter.setBrush(fill);
  painter.drawRoundedRect(outlined ? box.adjusted(0.5, 0.5, -0.5, -0.5) : box, radius, radius);
  painter.restore();
}

void draw_knob(QPainter& painter, const QPointF& centre, const QColor& fill, bool focused) {
  const auto disc = [&](double radius) { return QRectF(centre - QPointF(radius, radius), QSizeF(2, 2) * radius); };
  if (focused) draw_rounded(painter, disc(9), colour::kSelection, colour::kAccent, 9);
  draw_rounded(painter, disc(6), fill, Qt::transparent, 6);
}

void Card::paintEvent(QPaintEvent* /*event*/) {
  QPainter painter(this);
  draw_rounded(painter, rect(), fill_, outline_, 8);
}

Slider::Slider(const QString& name) : QSlider(Qt::Horizontal) {
  setAccessibleName(name);
  setFocusPolicy(Qt::TabFocus);
}

void Slider::keyPressEvent(QKeyEvent* event) { is_home(*event) ? event->ignore() : QSlider::keyPressEvent(event); }

void Slider::wheelEvent(QWheelEvent* event) {
  if (hasFocus()) {
    QSlider::wheelEvent(event);
  } else {
    event->ignore();
  }
}

QLabel* make_label(const QString& text, const QColor& ink) {
  auto* label = new QLabel;
  label->setTextFormat(Qt::PlainText);
  label->setText(text);
  set_ink(*label, ink);
  return label;
}

QPushButton* make_button(const QString& text, std::function<void()> clicked) {
  auto* button = new QPushButton(text);
  button->setFocusPolicy(Qt::TabFocus);
  if (clicked) QObject::connect(button, &QPushButton::clicked, button, std::move(clicked));
  return button;
}

QToolButton* make_icon_button(Icon which, const QString& name, std::function<void()> clicked) {
  auto* button = new QToolButton;
  button->setIcon(icon(which));
  button->setAutoRaise(true);
  button->setAccessibleName(name);
  button->setToolTip(name);
  button->setFocusPolicy(Qt::TabFocus);
  button->setPopupMode(QToolButton::InstantPopup);
  if (clicked) QObject::connect(button, &QToolButton::clicked, button, std::move(clicked));
  return button;
}

QToolButton* make_action_button(QAction* action, Qt::ToolButtonStyle style) {
  QToolButton* button = make_icon_button(Icon::kNone, {}, nullptr);
  button->setDefaultAction(action);
  button->setToolButtonStyle(style);
  if (style == Qt::ToolButtonIconOnly) button->setFixedSize(30, 28);
  return button;
}

QToolButton* make_fold_button(const QString& name, QAction* toggle) {
  QToolButton* button = make_icon_button(Icon::kRight, name, [toggle] { toggle->trigger(); });
  button->setToolButtonStyle(Qt::ToolButtonTextBesideIcon);
  button->setIconSize({12, 12});
  button->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
  return button;
}

void show_fold(QToolButton& button, bool unfolded, const QString& text) {
  button.setText(text);
  if (button.property("unfolded") == unfolded) return;
  button.setProperty("unfolded", unfolded);
  button.setIcon(icon(unfolded ? Icon::kDown : Icon::kRight));
}

QLabel* make_row_label(const QString& text) {
  QLabel* label = make_label(text, colour::kQuietText);
  label->setFixedWidth(label->fontMetrics().horizontalAdvance("Threshold") + 18);
  label->setWordWrap(true);
  return label;
}

QComboBox* make_combo(const QString& name) {
  auto* combo = new Combo;
  combo->setAccessibleName(name);
  combo->setFocusPolicy(Qt::TabFocus);
  combo->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
  combo->setMinimumContentsLength(6);
  combo->setMaxVisibleItems(20);
  return combo;
}

QScrollArea* make_scroller(QWidget* content) {
  auto* scroller = new QScrollArea;
  scroller->setWidget(content);
  scroller->setWidgetResizable(true);
  scroller->setFrameShape(QFrame::NoFrame);
  scroller->setFocusPolicy(Qt::NoFocus);
  scroller->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
  return scroller;
}

void clear_layout(QLayout& layout) {
  while (const std::unique_ptr<QLayoutItem> item{layout.takeAt(0)}) {
    if (QWidget* widget = item->widget()) {
      widget->hide();
      widget->deleteLater();
    }
  }
}

void order_tabs_by_layout(QWidget& root) {
  std::vector<QWidget*> stops;
  gather_tab_stops(root.layout(), stops);
  for (std::size_t index = 1; index < stops.size(); ++index) QWidget::setTabOrder(stops[index - 1], stops[index]);
}

QSize room_for(const QWidget& window, const QSize& wanted) {
  constexpr QSize kFrame(16, 48);
  return wanted.boundedTo(window.screen()->availableSize() - kFrame);
}

QString breakable(QString text) {
  static const QRegularExpression long_word(R"((\S{40})(?=\S))");
  return text.replace(long_word, "\\1\u200b");
}

void set_ink(QWidget& widget, const QColor& ink, QPalette::ColorRole role) {
  QPalette palette = widget.palette();
  palette.setColor(QPalette::Active, role, ink);
  palette.setColor(QPalette::Inactive, role, ink);
  widget.setPalette(palette);
}

QFont scaled_font(const QWidget& widget, double scale, bool bold) {
  QFont font = widget.font();
  if (font.pointSizeF() > 0) font.setPointSizeF(font.pointSizeF() * scale);
  font.setBold(bold);
  return font;
}

}  // namespace whet::ui
