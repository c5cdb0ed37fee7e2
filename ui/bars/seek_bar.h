// The timeline: where the picture is, and the part between the marks, which can be dragged.
#pragma once

#include <QSlider>
#include <cstdint>

#include "ui/model/timeline.h"

namespace whet::ui {

// Its value is in milliseconds.
class SeekBar : public QSlider {
 public:
  SeekBar(Events& events, Session& session, Timeline& timeline);

 protected:
  void paintEvent(QPaintEvent* event) override;
  void mousePressEvent(QMouseEvent* event) override;
  void mouseMoveEvent(QMouseEvent* event) override;
  void mouseReleaseEvent(QMouseEvent* event) override;

 private:
  enum class Mark : std::uint8_t { kNone, kIn, kOut };

  void follow_picture();
  double x_of(double seconds) const;
  double x_of(Mark mark) const;
  Mark mark_at(const QPointF& point) const;
  void drag_mark_to(double x);

  Session& session_;
  Timeline& timeline_;
  Mark dragged_ = Mark::kNone;
  double grip_offset_ = 0;
  bool has_dragged_ = false;
};

}  // namespace whet::ui
