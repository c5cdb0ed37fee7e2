// Lies over the picture while a crop is drawn: dims what will go, and takes the mouse and the arrows.
#pragma once

#include "ui/base/widgets.h"
#include "ui/model/workspace.h"
#include "ui/picture/crop_geometry.h"

namespace whet::ui {

class CropEditor : public QWidget {
 public:
  CropEditor(Workspace& workspace, QWidget& picture);

 protected:
  bool event(QEvent* event) override;
  bool eventFilter(QObject* watched, QEvent* event) override;
  void paintEvent(QPaintEvent* event) override;
  void keyPressEvent(QKeyEvent* event) override;
  void mousePressEvent(QMouseEvent* event) override;
  void mouseMoveEvent(QMouseEvent* event) override;
  void mouseReleaseEvent(QMouseEvent* event) override;

 private:
  struct Grip {
    std::size_t pane = 0;
    Qt::Edges edges;  // none for the inside
    QRectF box;       // as it was when it was taken
    QPointF from;
  };

  void make_bar();
  void follow_document();
  void show_box(const QRectF& box);
  void apply();

  QRectF whole() const { return QRectF(0, 0, picture_.width, picture_.height); }
  CropRules rules() const;
  Rect settled() const { return settle_crop(box_, picture_); }
  bool keeps_everything() const;
  std::optional<Grip> grip_at(const QPointF& point) const;

  Workspace& workspace_;
  QWidget* bar_ = new Card(colour::kOverlay);
  QLabel* size_ = make_label();
  QComboBox* shape_ = make_combo("Shape");
  QRectF box_;
  FrameFormat picture_;
  std::optional<Grip> grip_;
};

}  // namespace whet::ui
