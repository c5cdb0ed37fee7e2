#include "pipeline/playback/close_up.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "core/luma.h"
#include "filters/chain_runner.h"
#include "metrics/strong_edges.h"
#include "pipeline/playback/placement.h"

namespace whet {

ScreenImage draw_close_up(DisplayConverter& converter, const Frame& frame, const Spot& spot, int width, int height) {
  const Viewport viewport{.width = width, .height = height, .zoom = 1, .centre_x = spot.x, .centre_y = spot.y};
  const Placement placement = place_panes(View::kResult, frame, 0, viewport);
  if (placement.panes.empty()) return {};
  Projection projection = placement.panes.front().projection;
  projection.target.x = projection.target.y = 0;
  ScreenImage image(projection.target.width, projection.target.height);
  converter.draw(frame, projection, image);
  return image;
}

ScreenImage draw_trial(const Chain& chain, const Frame& frame, const Spot& spot, int width, int height) {
  // Filters see little beyond this, so a huge picture takes no longer than a small one.
  const auto surroundings = [](double fraction, int size, int shown) {
    constexpr int kReach = 384;
    constexpr int kAlignment = 16;
    const int length = std::min(size, (shown + 2 * kReach) / kAlignment * kAlignment);
    const int start = std::clamp(static_cast<int>(fraction * size) - length / 2, 0, size - length);
    return std::pair(start / kAlignment * kAlignment, length);
  };
  Chain whole = chain;
  Spot within = spot;
  const auto needs_it_all = [](const Stage& stage) {
    return !stage.bypassed && (stage.filter->measures_whole_picture || stage.filter->output_format != nullptr);
  };
  if (std::ranges::none_of(chain, needs_it_all)) {
    const auto [x, across] = surroundings(spot.x, frame.width(), width);
    const auto [y, down] = surroundings(spot.y, frame.height(), height);
    whole.insert(whole.begin(),
                 parse_chain(fmt::format("crop=x={}:y={}:width={}:height={}", x, y, across, down)).front());
    within = {(spot.x * frame.width() - x) / across, (spot.y * frame.height() - y) / down};
  }
  DisplayConverter converter(DisplayConverter::Threads::kCallerOnly);
  return draw_close_up(converter, ChainRunner(whole).run(frame, {.still = true}), within, width, height);
}

Spot most_detailed_spot(const Frame& frame, int width, int height) {
  EdgeFinder finder;
  const std::span<const EdgePoint> points = finder.find(luma_of(frame));
  Spot best;
  double most = 0;
  for (const EdgePoint& middle : points) {
    const auto near = std::ranges::count_if(points, [&](const EdgePoint& point) {
      return 2 * std::abs(point.x - middle.x) < width && 2 * std::abs(point.y - middle.y) < height;
    });
    const Spot spot{(middle.x + 0.5) / frame.width(), (middle.y + 0.5) / frame.height()};
    const double merit = static_cast<double>(near) * std::exp(-12 * std::hypot(spot.x - 0.5, spot.y - 0.5));
    if (merit <= most) continue;
    most = merit;
    best = spot;
  }
  return best;
}

}  // namespace whet
