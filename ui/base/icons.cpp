#include "ui/base/icons.h"

#include <QIconEngine>
#include <QPainter>
#include <QPainterPath>
#include <initializer_list>

#include "ui/base/theme.h"

namespace whet::ui {
namespace {

// Shapes lie on a grid of 16 by 16.
void stroke(QPainter& painter, std::initializer_list<QPointF> points) {
  painter.drawPolyline(points.begin(), static_cast<int>(points.size()));
}

void solid(QPainter& painter, std::initializer_list<QPointF> points) {
  painter.setBrush(painter.pen().color());
  painter.drawPolygon(points.begin(), static_cast<int>(points.size()));
}

void dot(QPainter& painter, QPointF centre, double radius) {
  painter.setBrush(painter.pen().color());
  painter.drawEllipse(centre, radius, radius);
}

// A soft edge and the same edge sharpened, as in resources/icons/whet.svg.
void paint_logo(QPainter& painter) {
  painter.setPen(Qt::NoPen);
  painter.setBrush(colour::kCard);
  painter.drawRoundedRect(QRectF(0.5, 0.5, 15, 15), 3.5, 3.5);
  QPainterPath soft({2.75, 11});
  soft.cubicTo({8, 11}, {8, 5}, {13.25, 5});
  painter.strokePath(soft, QPen(colour::kDisabledText, 0.9, Qt::SolidLine, Qt::RoundCap));
  painter.setPen(QPen(colour::kAccent, 1.2, Qt::SolidLine, Qt::RoundCap, Qt::RoundJoin));
  stroke(painter, {{2.75, 11}, {6, 11}, {7.25, 12.75}, {8.75, 3.25}, {10, 5}, {13.25, 5}});
}

void paint_shape(QPainter& p, Icon which) {
  switch (which) {
    case Icon::kNone:
      return;
    case Icon::kLogo:
      return paint_logo(p);
    case Icon::kOpen:
      return stroke(p, {{1.5, 3.5}, {6, 3.5}, {7.5, 5.5}, {14.5, 5.5}, {14.5, 13.5}, {1.5, 13.5}, {1.5, 3.5}});
    case Icon::kCamera:
      p.drawRoundedRect(QRectF(1.5, 4.5, 9, 8), 1.5, 1.5);
      return stroke(p, {{10.5, 7.5}, {14.5, 5}, {14.5, 12}, {10.5, 9.5}});
    case Icon::kStream:
      p.drawEllipse(QPointF(8, 8.5), 5.8, 5.8);
      p.drawEllipse(QPointF(8, 8.5), 2.4, 5.8);
      return stroke(p, {{2.5, 8.5}, {13.5, 8.5}});
    case Icon::kCall:
      p.drawEllipse(QPointF(8, 5.5), 2.6, 2.6);
      return p.drawArc(QRectF(3, 10, 10, 8), 0, 180 * 16);
    case Icon::kSpeaker:
    case Icon::kMuted:
      stroke(p, {{1.5, 6}, {4, 6}, {7.5, 3}, {7.5, 13}, {4, 10}, {1.5, 10}, {1.5, 6}});
      if (which == Icon::kMuted) {
        stroke(p, {{10.5, 6}, {14.5, 10}});
        return stroke(p, {{14.5, 6}, {10.5, 10}});
      }
      p.drawArc(QRectF(5, 5, 6, 6), -45 * 16, 90 * 16);
      return p.drawArc(QRectF(2, 2, 12, 12), -45 * 16, 90 * 16);
    case Icon::kMicrophone:
      p.drawRoundedRect(QRectF(6, 1.5, 4, 8), 2, 2);
      p.drawArc(QRectF(3.5, 3, 9, 9), 180 * 16, 180 * 16);
      return stroke(p, {{8, 12}, {8, 14.5}});
    case Icon::kDemo:
      p.drawRoundedRect(QRectF(1.5, 3.5, 13, 10), 1.5, 1.5);
      return stroke(p, {{2, 12}, {6, 7.5}, {9, 11}, {11, 9}, {14, 12}});
    case Icon::kSnapshot:
      stroke(p, {{1.5, 5.5}, {4.5, 5.5}, {6, 3.5}, {10, 3.5}, {11.5, 5.5}, {14.5, 5.5}});
      stroke(p, {{14.5, 5.5}, {14.5, 13.5}, {1.5, 13.5}, {1.5, 5.5}});
      return p.drawEllipse(QPointF(8, 9), 2.2, 2.2);
    case Icon::kRecord:
      return dot(p, {8, 8.5}, 4);
    case Icon::kStop:
      return solid(p, {{4.5, 4.5}, {11.5, 4.5}, {11.5, 11.5}, {4.5, 11.5}});
    case Icon::kExport:
      stroke(p, {{2.5, 9.5}, {2.5, 13.5}, {13.5, 13.5}, {13.5, 9.5}});
      stroke(p, {{8, 10}, {8, 2.5}});
      return stroke(p, {{5, 5.5}, {8, 2.5}, {11, 5.5}});
    case Icon::kPin:
      stroke(p, {{5, 2.5}, {11, 2.5}, {10.3, 7}, {12.5, 10.5}, {3.5, 10.5}, {5.7, 7}, {5, 2.5}});
      return stroke(p, {{8, 10.5}, {8, 14.5}});
    case Icon::kPlay:
      return solid(p, {{4.5, 3}, {13, 8}, {4.5, 13}});
    case Icon::kPause:
      solid(p, {{4.5, 3.5}, {6, 3.5}, {6, 12.5}, {4.5, 12.5}});
      return solid(p, {{10, 3.5}, {11.5, 3.5}, {11.5, 12.5}, {10, 12.5}});
    case Icon::kStepBack:
      stroke(p, {{11.5, 4}, {11.5, 12}});
      return solid(p, {{8.5, 4.5}, {4, 8}, {8.5, 11.5}});
    case Icon::kStepForward:
      stroke(p, {{4.5, 4}, {4.5, 12}});
      return solid(p, {{7.5, 4.5}, {12, 8}, {7.5, 11.5}});
    case Icon::kLoop:
      stroke(p, {{2.5, 8}, {2.5, 4.5}, {13, 4.5}});
      stroke(p, {{11, 2.5}, {13, 4.5}, {11, 6.5}});
      stroke(p, {{13.5, 8}, {13.5, 11.5}, {3, 11.5}});
      return stroke(p, {{5, 9.5}, {3, 11.5}, {5, 13.5}});
    case Icon::kMarkIn:
      return stroke(p, {{10, 2.5}, {6.5, 2.5}, {6.5, 13.5}, {10, 13.5}});
    case Icon::kMarkOut:
      return stroke(p, {{6, 2.5}, {9.5, 2.5}, {9.5, 13.5}, {6, 13.5}});
    case Icon::kCrop:
      stroke(p, {{4.5, 1.5}, {4.5, 11.5}, {14.5, 11.5}});
      return stroke(p, {{1.5, 4.5}, {11.5, 4.5}, {11.5, 14.5}});
    case Icon::kUp:
      return stroke(p, {{4, 10}, {8, 6}, {12, 10}});
    case Icon::kDown:
      return stroke(p, {{4, 6}, {8, 10}, {12, 6}});
    case Icon::kRight:
      return stroke(p, {{6, 4}, {10, 8}, {6, 12}});
    case Icon::kClose:
      stroke(p, {{4.5, 4.5}, {11.5, 11.5}});
      return stroke(p, {{11.5, 4.5}, {4.5, 11.5}});
    case Icon::kAdd:
      stroke(p, {{8, 3.5}, {8, 12.5}});
      return stroke(p, {{3.5, 8}, {12.5, 8}});
    case Icon::kMore:
      for (const double x : {3.0, 8.0, 13.0}) dot(p, {x, 8}, 0.7);
      return;
    case Icon::kReset:
      p.drawArc(QRectF(3.5, 3.5, 10, 10), -160 * 16, 310 * 16);
      return stroke(p, {{3.5, 2.5}, {3.5, 6.3}, {7.2, 6.3}});
    case Icon::kTick:
      p.setPen(QPen(p.pen().color(), 2, Qt::SolidLine, Qt::RoundCap, Qt::RoundJoin));
      return stroke(p, {{4, 8.5}, {7, 11.5}, {12, 5}});
    case Icon::kWarning:
      stroke(p, {{8, 2}, {14.5, 13.5}, {1.5, 13.5}, {8, 2}});
      stroke(p, {{8, 6.5}, {8, 9}});
      return dot(p, {8, 11.3}, 0.15);
  }
}

class OutlineIcon : public QIconEngine {
 public:
  explicit OutlineIcon(Icon which) : which_(which) {}

  void paint(QPainter* painter, const QRect& box, QIcon::Mode mode, QIcon::State /*state*/) override {
    QColor ink = colour::kText;
    if (which_ == Icon::kRecord || which_ == Icon::kStop) ink = colour::kDanger;
    if (which_ == Icon::kWarning) ink = colour::kWarning;
    paint_icon(*painter, which_, box, mode == QIcon::Disabled ? colour::kDisabledText : ink);
  }

  QPixmap pixmap(const QSize& size, QIcon::Mode mode, QIcon::State state) override {
    QPixmap pixmap(size);
    pixmap.fill(Qt::transparent);
    QPainter painter(&pixmap);
    paint(&painter, pixmap.rect(), mode, state);
    return pixmap;
  }

  QIconEngine* clone() const override { return new OutlineIcon(which_); }

 private:
  Icon which_;
};

}  // namespace

QIcon icon(Icon which) { return which == Icon::kNone ? QIcon() : QIcon(new OutlineIcon(which)); }

void paint_icon(QPainter& painter, Icon which, const QRectF& box, const QColor& ink) {
  painter.save();
  painter.setRenderHint(QPainter::Antialiasing);
  painter.translate(box.topLeft());
  painter.scale(box.width() / 16, box.height() / 16);
  painter.setPen(QPen(ink, 1.3, Qt::SolidLine, Qt::RoundCap, Qt::RoundJoin));
  painter.setBrush(Qt::NoBrush);
  paint_shape(painter, which);
  painter.restore();
}

}  // namespace whet::ui
