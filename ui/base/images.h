// The engine's pixels, for Qt to paint.
#pragma once

#include <QImage>

#include "draw/display/screen_image.h"

namespace whet::ui {

// It shares the pixels, which must outlive it.
inline QImage as_image(const ScreenImage& pixels) {
  return {reinterpret_cast<const uchar*>(pixels.row(0)), pixels.width(), pixels.height(), pixels.stride(),
          QImage::Format_RGB32};
}

}  // namespace whet::ui
