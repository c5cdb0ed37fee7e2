// Zooming, panning and pointing. Points are in the screen's own pixels, from the corner of the viewport.
#pragma once

#include <QPointF>
#include <QRectF>
#include <optional>

#include "ui/model/workspace.h"

namespace whet::ui {

QRect target_of(const PlacedPane& pane);
QPointF to_picture(const PlacedPane& pane, const QPointF& on_screen);
QPointF to_screen(const PlacedPane& pane, const QPointF& in_picture);
// The index of the pane under the point, or else the nearest. There must be one.
std::size_t nearest_pane(const Placement& placement, const QPointF& point);

// Where the panes will be once the player has caught up; empty with no picture.
Placement wanted_placement(const Workspace& workspace);

// A point of the picture, and where on the screen it is to stay.
struct Anchor {
  std::size_t pane = 0;
  QPointF in_picture;
  QPointF on_screen;
};
std::optional<Anchor> anchor_at(const Workspace& workspace, const QPointF& point);

// No zoom is to fit. With no anchor, the middle stays where it is.
void zoom_to(Workspace& workspace, std::optional<double> zoom, const std::optional<Anchor>& anchor = std::nullopt);
// To the next round zoom, in or out.
void zoom_by_step(Workspace& workspace, int direction, const std::optional<Anchor>& anchor = std::nullopt);
bool can_pan(const Workspace& workspace);
// Moves the picture by that much.
void pan_by(Workspace& workspace, const QPointF& distance);

// Measures the part of `box`, in picture pixels, that lies inside the picture, unless that is tiny.
void choose_region(Workspace& workspace, const QRectF& box);
// The middle of what is visible.
void choose_middle_region(Workspace& workspace);
// By eighths of its size.
void move_region(Workspace& workspace, int across, int down);

}  // namespace whet::ui
