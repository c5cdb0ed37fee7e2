// How dragging changes a crop. Everything is in the picture's pixels.
#pragma once

#include <QRectF>

#include "core/frame_format.h"

namespace whet::ui {

struct CropRules {
  QSizeF picture;
  double shape = 0;  // width over height; 0 for any
};

// `box` with those edges taken to `point`, or, with no edges, moved by `point`. It stays inside the picture.
QRectF drag_crop(QRectF box, Qt::Edges edges, const QPointF& point, const CropRules& rules);
// The largest box of the rules' shape in the middle of `box`.
QRectF reshape_crop(const QRectF& box, const CropRules& rules);
// The nearest rectangle that splits no chroma sample and that every encoder takes.
Rect settle_crop(const QRectF& box, const FrameFormat& picture);

}  // namespace whet::ui
