// Paints the player's previews, pixel for pixel, and turns the mouse into zooming, panning, wiping and
// choosing a region or a pane. It is a plain widget, so it needs no OpenGL.
#pragma once

#include <QWidget>
#include <cstdint>
#include <optional>

#include "ui/picture/navigation.h"

namespace whet::ui {

class VideoView : public QWidget {
 public:
  explicit VideoView(Workspace& workspace);

  // The picture keeps clear of this much at the bottom if it has room.
  void set_covered_height(int height);

 protected:
  void paintEvent(QPaintEvent* event) override;
  void resizeEvent(QResizeEvent* event) override;
  void wheelEvent(QWheelEvent* event) override;
  void mousePressEvent(QMouseEvent* event) override;
  void mouseMoveEvent(QMouseEvent* event) override;
  void mouseReleaseEvent(QMouseEvent* event) override;
  void mouseDoubleClickEvent(QMouseEvent* event) override;

 private:
  enum class Gesture : std::uint8_t { kNone, kPan, kWipe, kSelect };

  void show_preview();
  void send_viewport();
  void paint_overlays(QPainter& painter, const Placement& placement) const;
  void paint_grid_marks(QPainter& painter, const QRectF& box, std::size_t pane) const;
  void paint_region(QPainter& painter, const PlacedPane& pane) const;
  Gesture gesture_at(const QMouseEvent& event) const;
  QPointF on_screen(const QPointF& point) const { return point * devicePixelRatioF(); }
  QRectF in_widget(const QRectF& box) const;

  Workspace& workspace_;
  Session& session_;
  int covered_height_ = 0;
  double sent_ratio_ = 0;
  QRect picture_box_;
  std::optional<std::int64_t> painted_serial_;
  int wheel_turned_ = 0;
  // It lasts while the wheel alone changes the view, since the picture's edges can hold one step back.
  std::optional<Anchor> wheel_anchor_;
  Presentation after_wheel_;

  Gesture gesture_ = Gesture::kNone;
  QPointF last_point_;
  std::optional<QPointF> clicked_at_;  // until it becomes a drag
  std::size_t selection_pane_ = 0;
  std::optional<QRectF> selection_;  // in picture pixels
};

}  // namespace whet::ui
