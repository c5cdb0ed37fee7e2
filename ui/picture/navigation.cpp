#include "ui/picture/navigation.h"

#include <algorithm>
#include <vector>

#include "pipeline/playback/frame_processor.h"

namespace whet::ui {
namespace {

Placement place_with(const Workspace& workspace, const Viewport& viewport) {
  if (!workspace.session.preview()) return {};
  Presentation wanted = workspace.viewing.presentation();
  wanted.viewport = viewport;
  return place_preview(*workspace.session.preview(), wanted);
}

Viewport centred(Viewport viewport) {
  viewport.centre_x = viewport.centre_y = 0.5;
  return viewport;
}

// `offset` is from the middle of the picture, in its pixels. It stops at the edges.
void look_at(Workspace& workspace, Viewport viewport, const QPointF& offset) {
  const Frame& frame = workspace.session.preview()->original;
  const Projection middle = place_with(workspace, centred(viewport)).panes.front().projection;
  const auto fraction = [](double wanted, const AxisSampling& axis, int size) {
    const double most = axis.origin + axis.step;
    return 0.5 + std::clamp(wanted, -most, most) / size;
  };
  viewport.centre_x = fraction(offset.x(), middle.across, frame.width());
  viewport.centre_y = fraction(offset.y(), middle.down, frame.height());
  workspace.viewing.present([&](Presentation& shown) { shown.viewport = viewport; });
}

QPointF offset_from_middle(const Workspace& workspace) {
  const Viewport& viewport = workspace.viewing.presentation().viewport;
  const Frame& frame = workspace.session.preview()->original;
  if (!viewport.zoom) return {};
  // The centre may lie nearer to an edge than the panes can go.
  const Projection middle = place_with(workspace, centred(viewport)).panes.front().projection;
  const auto offset = [](double centre, const AxisSampling& axis, int size) {
    return std::clamp((centre - 0.5) * size, -axis.origin - axis.step, axis.origin + axis.step);
  };
  return {offset(viewport.centre_x, middle.across, frame.width()),
          offset(viewport.centre_y, middle.down, frame.height())};
}

}  // namespace

QRect target_of(const PlacedPane& pane) {
  const Rect& target = pane.projection.target;
  return {target.x, target.y, target.width, target.height};
}

QPointF to_picture(const PlacedPane& pane, const QPointF& on_screen) {
  const auto& [target, across, down] = pane.projection;
  return {across.origin + (on_screen.x() - target.x) * across.step,
          down.origin + (on_screen.y() - target.y) * down.step};
}

QPointF to_screen(const PlacedPane& pane, const QPointF& in_picture) {
  const auto& [target, across, down] = pane.projection;
  return {target.x + (in_picture.x() - across.origin) / across.step,
          target.y + (in_picture.y() - down.origin) / down.step};
}

std::size_t nearest_pane(const Placement& placement, const QPointF& point) {
  const auto distance = [&](const PlacedPane& pane) {
    const QRect box = target_of(pane);
    return std::max({box.left() - point.x(), point.x() - box.right(), 0.0}) +
           std::max({box.top() - point.y(), point.y() - box.bottom(), 0.0});
  };
  return std::ranges::min_element(placement.panes, {}, distance) - placement.panes.begin();
}

Placement wanted_placement(const Workspace& workspace) {
  return place_with(workspace, workspace.viewing.presentation().viewport);
}

std::optional<Anchor> anchor_at(const Workspace& workspace, const QPointF& point) {
  const Placement placement = wanted_placement(workspace);
  if (placement.panes.empty()) return std::nullopt;
  const std::size_t pane = nearest_pane(placement, point);
  return Anchor{.pane = pane, .in_picture = to_picture(placement.panes[pane], point), .on_screen = point};
}

void zoom_to(Workspace& workspace, std::optional<double> zoom, const std::optional<Anchor>& anchor) {
  if (wanted_placement(workspace).panes.empty()) return;
  Viewport viewport = workspace.viewing.presentation().viewport;
  viewport.zoom = zoom;
  QPointF offset = offset_from_middle(workspace);
  if (const Placement middle = place_with(workspace, centred(viewport)); anchor && anchor->pane < middle.panes.size()) {
    offset = anchor->in_picture - to_picture(middle.panes[anchor->pane], anchor->on_screen);
  }
  look_at(workspace, viewport, offset);
}

void zoom_by_step(Workspace& workspace, int direction, const std::optional<Anchor>& anchor) {
  const Placement now = wanted_placement(workspace);
  std::vector<double> levels{0.125, 0.25, 0.5, 1, 2, 3, 4, 6, 8, 12, 16, 24, 32};
  std::erase_if(levels, [&](double level) { return level < std::min(now.fitting_zoom, 1.0); });
  levels.push_back(now.fitting_zoom);
  std::erase_if(levels, [&](double level) { return (level - now.zoom) * direction <= 0; });
  if (levels.empty()) return;
  const double next = direction > 0 ? std::ranges::min(levels) : std::ranges::max(levels);
  zoom_to(workspace, next == now.fitting_zoom ? std::nullopt : std::optional(next), anchor);
}

bool can_pan(const Workspace& workspace) {
  const Placement placement = wanted_placement(workspace);
  return !placement.panes.empty() && placement.zoom > placement.fitting_zoom;
}

void pan_by(Workspace& workspace, const QPointF& distance) {
  if (!can_pan(workspace)) return;
  const Projection projection = wanted_placement(workspace).panes.front().projection;
  const QPointF moved(distance.x() * projection.across.step, distance.y() * projection.down.step);
  look_at(workspace, workspace.viewing.presentation().viewport, offset_from_middle(workspace) - moved);
}

void choose_region(Workspace& workspace, const QRectF& box) {
  constexpr int kSmallestSide = 8;  // the gradient needs seven
  if (!workspace.session.preview()) return;
  const Frame& frame = workspace.session.preview()->original;
  const QRect inside = box.normalized().toRect() & QRect(0, 0, frame.width(), frame.height());
  if (std::min(inside.width(), inside.height()) < kSmallestSide) return;
  workspace.region.set(Rect{inside.x(), inside.y(), inside.width(), inside.height()}, workspace.region.following());
}

void choose_middle_region(Workspace& workspace) {
  const Placement placement = wanted_placement(workspace);
  if (placement.panes.empty()) return;
  const PlacedPane& first = placement.panes.front();
  const PlacedPane& last = placement.panes.back();
  const QRectF visible(to_picture(first, target_of(first).topLeft()), to_picture(last, target_of(last).bottomRight()));
  const double reach = std::max(4.0, std::min(visible.width(), visible.height()) / 8);
  choose_region(workspace, QRectF(visible.center() - QPointF(reach, reach), QSizeF(2, 2) * reach));
}

void move_region(Workspace& workspace, int across, int down) {
  if (!workspace.region.rect() || !workspace.session.preview()) return;
  const Frame& frame = workspace.session.preview()->original;
  Rect region = *workspace.region.rect();
  region.x = std::max(0, std::min(region.x + across * region.width / 8, frame.width() - region.width));
  region.y = std::max(0, std::min(region.y + down * region.height / 8, frame.height() - region.height));
  workspace.region.set(region, workspace.region.following());
}

}  // namespace whet::ui
