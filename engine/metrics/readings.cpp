#include "metrics/readings.h"

#include <algorithm>
#include <numeric>

#include "core/parallel.h"

namespace whet {
namespace {

// The mean of the middle half. It ignores strays as a median does, and moves more smoothly.
double typical(std::vector<double>& values) {
  if (values.empty()) return 0;
  std::ranges::sort(values);
  const std::ptrdiff_t quarter = std::ssize(values) / 4;
  return std::accumulate(values.begin() + quarter, values.end() - quarter, 0.0) /
         static_cast<double>(std::ssize(values) - 2 * quarter);
}

// The lines to leave out at each end of `count`. Bars come in pairs, and leave a picture between them.
template <typename IsBlack>
int bar_thickness(int count, const IsBlack& is_black) {
  constexpr int kRinging = 4;
  const int most = count * 3 / 8;
  int lines = 0;
  while (lines < most && is_black(lines) && is_black(count - 1 - lines)) ++lines;
  const bool evenly_placed =
      !is_black(std::min(lines + kRinging, count - 1)) && !is_black(std::max(count - 1 - lines - kRinging, 0));
  return lines > 0 && lines + kRinging < most && evenly_placed ? lines + kRinging : 0;
}

}  // namespace

Rect inside_bars(const Plane& luma) {
  constexpr int kProbes = 32;
  const int black = 20 * luma.format().scale();
  const auto all_black = [&](int length, const auto& sample) {
    for (int probe = 0; probe < kProbes; ++probe) {
      if (sample(static_cast<int>(std::int64_t{length} * (2 * probe + 1) / (2 * kProbes))) > black) return false;
    }
    return true;
  };
  const int width = luma.width();
  const int height = luma.height();
  const int top = bar_thickness(height, [&](int y) { return all_black(width, [&](int x) { return luma.at(x, y); }); });
  const int left = bar_thickness(width, [&](int x) { return all_black(height, [&](int y) { return luma.at(x, y); }); });
  return {left, top, width - 2 * left, height - 2 * top};
}

Readings ReadingsMeter::measure(const Plane& luma) {
  if (luma.empty()) return {};
  const Plane picture = luma.crop(inside_bars(luma));
  const double noise = noise_.measure(picture);
  const std::span<const EdgePoint> points = finder_.find(picture);
  if (points.empty()) return {.noise = noise};
  shapes_.resize(points.size());
  parallel_for(static_cast<int>(points.size()), [&](int index) {
    const std::optional<EdgeProfile> profile = profile_at(picture, points[index].x, points[index].y);
    shapes_[index] = profile ? shape_of(*profile, noise) : std::nullopt;
  });
  widths_.clear();
  halos_.clear();
  for (const std::optional<EdgeShape>& shape : shapes_) {
    if (shape) widths_.push_back(shape->width);
    if (shape && shape->halo) halos_.push_back(*shape->halo);
  }
  return {.edge_width = typical(widths_), .noise = noise, .halo = 100 * typical(halos_)};
}

}  // namespace whet
