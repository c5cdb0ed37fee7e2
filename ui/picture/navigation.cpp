#include "ui/picture/navigation.h"

#include <algorithm>
#include <vector>

namespace whet::ui {
namespace {

Placement place_with(const Session& session, const Viewport& viewport) {
  if (!session.preview()) return {};
  return place_panes(session.presentation().view, session.preview()->original, session.presentation().wipe, viewport);
}

Viewport centred(Viewport viewport) {
  viewport.centre_x = viewport.centre_y = 0.5;
  return viewport;
}

// `offset` is from the middle of the picture, in its pixels. It stops at the edges.
void look_at(Session& session, Viewport viewport, const QPointF& offset) {
  const Frame& frame = session.preview()->original;
  const Projection middle = place_with(session, centred(viewport)).panes.front().projection;
  const auto fraction = [](double wanted, const AxisSampling& axis, int size) {
    const double most = axis.origin + axis.step;
    return 0.5 + std::clamp(wanted, -most, most) / size;
  };
  viewport.centre_x = fraction(offset.x(), middle.across, frame.width());
  viewport.centre_y = fraction(offset.y(), middle.down, frame.height());
  session.present([&](Presentation& shown) { shown.viewport = viewport; });
}

QPointF offset_from_middle(const Session& session) {
  const Viewport& viewport = session.presentation().viewport;
  const Frame& frame = session.preview()->original;
  if (!viewport.zoom) return {};
  return {(viewport.centre_x - 0.5) * frame.width(), (viewport.centre_y - 0.5) * frame.height()};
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
  return point.x() >= placement.panes.back().projection.target.x ? placement.panes.size() - 1 : 0;
}

Placement wanted_placement(const Session& session) { return place_with(session, session.presentation().viewport); }

std::optional<Anchor> anchor_at(const Session& session, const QPointF& point) {
  const Placement placement = wanted_placement(session);
  if (placement.panes.empty()) return std::nullopt;
  const std::size_t pane = nearest_pane(placement, point);
  return Anchor{.pane = pane, .in_picture = to_picture(placement.panes[pane], point), .on_screen = point};
}

void zoom_to(Session& session, std::optional<double> zoom, const std::optional<Anchor>& anchor) {
  if (wanted_placement(session).panes.empty()) return;
  Viewport viewport = session.presentation().viewport;
  viewport.zoom = zoom;
  QPointF offset = offset_from_middle(session);
  if (const Placement middle = place_with(session, centred(viewport)); anchor && anchor->pane < middle.panes.size()) {
    offset = anchor->in_picture - to_picture(middle.panes[anchor->pane], anchor->on_screen);
  }
  look_at(session, viewport, offset);
}

void zoom_by_step(Session& session, int direction, const std::optional<Anchor>& anchor) {
  const Placement now = wanted_placement(session);
  std::vector<double> levels{0.125, 0.25, 0.5, 1, 2, 3, 4, 6, 8, 12, 16, 24, 32};
  std::erase_if(levels, [&](double level) { return level < std::min(now.fitting_zoom, 1.0); });
  levels.push_back(now.fitting_zoom);
  std::erase_if(levels, [&](double level) { return (level - now.zoom) * direction <= 0; });
  if (levels.empty()) return;
  const double next = direction > 0 ? std::ranges::min(levels) : std::ranges::max(levels);
  zoom_to(session, next == now.fitting_zoom ? std::nullopt : std::optional(next), anchor);
}

bool can_pan(const Session& session) {
  const Placement placement = wanted_placement(session);
  return !placement.panes.empty() && placement.zoom > placement.fitting_zoom;
}

void pan_by(Session& session, const QPointF& distance) {
  if (!can_pan(session)) return;
  const Projection projection = wanted_placement(session).panes.front().projection;
  const QPointF moved(distance.x() * projection.across.step, distance.y() * projection.down.step);
  look_at(session, session.presentation().viewport, offset_from_middle(session) - moved);
}

void choose_region(Session& session, const QRectF& box) {
  constexpr int kSmallestSide = 8;  // the gradient needs seven
  if (!session.preview()) return;
  const Frame& frame = session.preview()->original;
  const QRect inside = box.normalized().toRect() & QRect(0, 0, frame.width(), frame.height());
  if (std::min(inside.width(), inside.height()) < kSmallestSide) return;
  session.set_region(Rect{inside.x(), inside.y(), inside.width(), inside.height()}, session.following());
}

void choose_middle_region(Session& session) {
  const Placement placement = wanted_placement(session);
  if (placement.panes.empty()) return;
  const PlacedPane& first = placement.panes.front();
  const PlacedPane& last = placement.panes.back();
  const QRectF visible(to_picture(first, target_of(first).topLeft()), to_picture(last, target_of(last).bottomRight()));
  const double reach = std::max(4.0, std::min(visible.width(), visible.height()) / 8);
  choose_region(session, QRectF(visible.center() - QPointF(reach, reach), QSizeF(2, 2) * reach));
}

void move_region(Session& session, int across, int down) {
  if (!session.region() || !session.preview()) return;
  const Frame& frame = session.preview()->original;
  Rect region = *session.region();
  region.x = std::max(0, std::min(region.x + across * region.width / 8, frame.width() - region.width));
  region.y = std::max(0, std::min(region.y + down * region.height / 8, frame.height() - region.height));
  session.set_region(region, session.following());
}

}  // namespace whet::ui
