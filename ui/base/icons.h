// The window's icons, drawn as outlines so that they are sharp on any screen and need no icon theme.
#pragma once

#include <QIcon>
#include <cstdint>

namespace whet::ui {

enum class Icon : std::uint8_t {
  kNone,
  kLogo,
  kOpen,
  kCamera,
  kStream,
  kCall,
  kSpeaker,
  kMuted,
  kMicrophone,
  kDemo,
  kSnapshot,
  kRecord,
  kStop,
  kExport,
  kPin,
  kPlay,
  kPause,
  kStepBack,
  kStepForward,
  kLoop,
  kMarkIn,
  kMarkOut,
  kCrop,
  kUp,
  kDown,
  kRight,
  kClose,
  kAdd,
  kMore,
  kReset,
  kTick,
  kWarning,
};

QIcon icon(Icon which);
void paint_icon(QPainter& painter, Icon which, const QRectF& box, const QColor& ink);

}  // namespace whet::ui
