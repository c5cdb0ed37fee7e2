#include "ui/picture/crop_geometry.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace whet::ui {
namespace {

QRectF moved_inside(QRectF box, const QSizeF& picture) {
  box.moveTo(std::max(0.0, std::min(box.x(), picture.width() - box.width())),
             std::max(0.0, std::min(box.y(), picture.height() - box.height())));
  return box;
}

// Its start and its length.
std::pair<int, int> settle_span(double start, double length, int whole, int chroma_shift) {
  constexpr int kShortest = 16;
  const int step = std::max(2, 1 << chroma_shift);
  const auto nearest = [&](double value) { return step * static_cast<int>(std::lround(value / step)); };
  const int kept = length > whole - 1 ? whole : std::min(std::max(nearest(length), kShortest), whole);
  return {std::clamp(nearest(start), 0, (whole - kept) / step * step), kept};
}

}  // namespace

QRectF drag_crop(QRectF box, Qt::Edges edges, const QPointF& point, const CropRules& rules) {
  const QSizeF& picture = rules.picture;
  if (!edges) return moved_inside(box.translated(point), picture);
  const bool across = edges.testAnyFlags(Qt::LeftEdge | Qt::RightEdge);
  const bool down = edges.testAnyFlags(Qt::TopEdge | Qt::BottomEdge);
  const QPointF anchor(edges.testFlag(Qt::LeftEdge) ? box.right() : box.left(),
                       edges.testFlag(Qt::TopEdge) ? box.bottom() : box.top());
  const bool leftwards = across && point.x() < anchor.x();
  const bool upwards = down && point.y() < anchor.y();
  QSizeF size(across ? std::abs(point.x() - anchor.x()) : box.width(),
              down ? std::abs(point.y() - anchor.y()) : box.height());
  QSizeF room = picture;
  if (across) room.setWidth(leftwards ? anchor.x() : picture.width() - anchor.x());
  if (down) room.setHeight(upwards ? anchor.y() : picture.height() - anchor.y());
  if (rules.shape > 0) {
    const double wanted = std::max(across ? size.width() : 0, down ? size.height() * rules.shape : 0);
    const double width = std::min({wanted, room.width(), room.height() * rules.shape});
    size = {width, width / rules.shape};
  }
  size = size.boundedTo(room);
  QRectF dragged({}, size);
  dragged.moveCenter(box.center());
  if (across) dragged.moveLeft(anchor.x() - (leftwards ? size.width() : 0));
  if (down) dragged.moveTop(anchor.y() - (upwards ? size.height() : 0));
  return moved_inside(dragged, picture);
}

QRectF reshape_crop(const QRectF& box, const CropRules& rules) {
  if (rules.shape <= 0) return box;
  QRectF shaped({}, QSizeF(rules.shape, 1).scaled(box.size(), Qt::KeepAspectRatio));
  shaped.moveCenter(box.center());
  return moved_inside(shaped, rules.picture);
}

Rect settle_crop(const QRectF& box, const FrameFormat& picture) {
  const auto [x, width] = settle_span(box.x(), box.width(), picture.width, picture.chroma_shift_x);
  const auto [y, height] = settle_span(box.y(), box.height(), picture.height, picture.chroma_shift_y);
  return {.x = x, .y = y, .width = width, .height = height};
}

}  // namespace whet::ui
