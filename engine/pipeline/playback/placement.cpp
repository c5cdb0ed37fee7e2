#include "pipeline/playback/placement.h"

#include <algorithm>
#include <cmath>

namespace whet {
namespace {

int rounded(double value) { return static_cast<int>(std::lround(value)); }

struct Span {
  int pixels = 0;
  AxisSampling sampling;
};

Span span_of(int samples, double scale, int room, double centre, bool fitting) {
  const double whole = std::max(1.0, std::round(samples * scale));
  const int pixels = rounded(std::min<double>(whole, room));
  const double step = samples / whole;
  // Panning by whole screen pixels keeps the samples exact at 1:1 and its multiples.
  const double hidden = std::clamp(std::round(centre * whole - pixels / 2.0), 0.0, whole - pixels);
  return {.pixels = pixels, .sampling = {.origin = hidden * step, .step = step, .smooth = fitting}};
}

}  // namespace

Placement place_panes(View view, const Frame& frame, double wipe, const Viewport& viewport, const PaneNames& names) {
  const int pictures = view == View::kSideBySide ? 2 : 1;
  const int gaps = viewport.gap * (pictures - 1);
  const int room = (viewport.width - gaps) / pictures;
  if (room < 1 || viewport.height < 1) return {};

  const double shape = frame.pixel_aspect.value();
  Placement placement;
  placement.fitting_zoom =
      std::min(room / (frame.width() * shape), static_cast<double>(viewport.height) / frame.height());
  placement.zoom = viewport.zoom.value_or(placement.fitting_zoom);
  const Span across = span_of(frame.width(), placement.zoom * shape, room, viewport.centre_x, !viewport.zoom);
  const Span down = span_of(frame.height(), placement.zoom, viewport.height, viewport.centre_y, !viewport.zoom);

  int left = (viewport.width - pictures * across.pixels - gaps) / 2;
  const int top = std::max(0, (viewport.height - viewport.covered - down.pixels) / 2);
  const auto on_screen = [&](double x) { return rounded(std::min(x / frame.width(), 1.0) * across.pixels); };
  for (const Pane& pane : layout_view(view, frame, wipe, names).panes) {
    const int from = on_screen(pane.source.x);
    const int to = on_screen(pane.source.x + pane.source.width);
    Projection projection{
        .target = {left + from, top, to - from, down.pixels}, .across = across.sampling, .down = down.sampling};
    projection.across.origin += from * across.sampling.step;
    placement.panes.push_back({.content = pane.content, .label = pane.label, .projection = projection});
    if (pictures > 1) left += across.pixels + viewport.gap;
  }
  return placement;
}

Placement place_grid(int count, const Frame& frame, const Viewport& viewport) {
  const double shape = frame.pixel_aspect.value();
  const auto rows_for = [&](int columns) { return (count + columns - 1) / columns; };
  const auto room_for = [&](int length, int panes) { return (length - viewport.gap * (panes - 1)) / panes; };
  // The panes are as large as they can be at the picture's own shape, or a little nearer to a square. That does not
  // depend on the zoom, so that none changes its place.
  const double pane_shape = std::clamp(frame.width() * shape / frame.height(), 0.75, 1.4);
  const auto merit = [&](int columns) {
    return std::min<double>(room_for(viewport.width, columns) / pane_shape,
                            room_for(viewport.height, rows_for(columns)));
  };
  int columns = 1;
  for (int tried = 2; tried <= count; ++tried) {
    if (merit(tried) > merit(columns)) columns = tried;
  }
  const int rows = rows_for(columns);
  const Viewport cell{.width = room_for(viewport.width, columns),
                      .height = room_for(viewport.height, rows),
                      .zoom = viewport.zoom,
                      .centre_x = viewport.centre_x,
                      .centre_y = viewport.centre_y};
  Placement placement = place_panes(View::kResult, frame, 0, cell);
  if (placement.panes.empty()) return placement;

  placement.panes.resize(count, PlacedPane(placement.panes.front()));
  placement.panes.front().content = Pane::Content::kOriginal;
  const int across = placement.panes.front().projection.target.width + viewport.gap;
  const int down = placement.panes.front().projection.target.height + viewport.gap;
  for (int index = 0; index < count; ++index) {
    Rect& target = placement.panes[index].projection.target;
    target.x = (viewport.width + viewport.gap - columns * across) / 2 + index % columns * across;
    target.y = (viewport.height + viewport.gap - rows * down) / 2 + index / columns * down;
  }
  return placement;
}

}  // namespace whet
