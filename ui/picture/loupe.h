// While the picture is reduced, shows the part under the pointer at 1:1, before and after. Side by side it stays in
// view when the pointer leaves, so that a slider's effect can be seen: where it was clicked, or else on some detail.
#pragma once

#include <QWidget>
#include <optional>
#include <vector>

#include "pipeline/playback/close_up.h"
#include "ui/model/workspace.h"

namespace whet::ui {

class Loupe : public QWidget {
 public:
  // It lies over `picture`, which owns it, and watches the mouse there.
  Loupe(Workspace& workspace, QWidget& picture);

  struct Lens {
    QRect box;  // in the screen's own pixels
    bool shows_result = false;
    QRect source;  // what it shows, if it does not lie over that
  };
  std::vector<Lens> lenses() const;
  Spot spot() const { return pointed_spot().value_or(rest_); }

 protected:
  bool eventFilter(QObject* watched, QEvent* event) override;
  void paintEvent(QPaintEvent* event) override;

 private:
  bool is_wanted() const;
  int side() const;
  std::optional<Spot> pointed_spot() const;
  void find_rest();
  void refresh();
  QRectF in_points(const QRect& pixels) const;
  void outline(QPainter& painter, const QRectF& box);

  Workspace& workspace_;
  DisplayConverter converter_{DisplayConverter::Threads::kCallerOnly};
  std::optional<QPointF> pointer_;  // these two in the screen's own pixels
  std::optional<QPointF> pressed_at_;
  Spot rest_;
  bool parked_ = false;
  std::optional<std::int64_t> rest_found_after_;  // that many jumps
  QRegion covered_;
};

}  // namespace whet::ui
