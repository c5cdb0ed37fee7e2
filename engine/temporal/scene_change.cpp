#include "temporal/scene_change.h"

#include <algorithm>
#include <cmath>

namespace whet::temporal {
namespace {

template <int kSide>
float mean_of(const Samples& plane, int left, int top) {
  std::array<int, kSide> columns{};
  for (int y = 0; y < kSide; ++y) {
    const std::int16_t* row = plane.row(top + y) + left;
    for (int x = 0; x < kSide; ++x) columns[x] += row[x];
  }
  int sum = 0;
  for (const int column : columns) sum += column;
  return static_cast<float>(sum) / (kSide * kSide);
}

std::array<float, 3> block_means(const Picture& picture, int left, int top) {
  left = std::clamp(left, 0, picture.luma().width() - kBlock);
  top = std::clamp(top, 0, picture.luma().height() - kBlock);
  return {mean_of<kBlock>(picture.luma(), left, top), mean_of<kBlock / 2>(picture.planes[1], left / 2, top / 2),
          mean_of<kBlock / 2>(picture.planes[2], left / 2, top / 2)};
}

bool is_blank(const Samples& luma, int left, int top) {
  const auto equals_first = [first = luma.row(top)[left]](std::int16_t sample) { return sample == first; };
  return std::ranges::all_of(std::array{0, kBlock / 2, kBlock - 1}, [&](int y) {
    return std::all_of(luma.row(top + y) + left, luma.row(top + y) + left + kBlock, equals_first);
  });
}

}  // namespace

void SceneChange::measure(const Picture& frame, const Picture& earlier, const PaddedGrid<BlockMatch>& matches) {
  cut_ = false;
  light_.reset();
  newest_error_ = remembered_error_;
  if (!gather(frame, earlier, matches)) return;

  LightChange light;
  bool changed = false;
  for (int plane = 0; plane < 3; ++plane) {
    const Line line = fit_plane(plane, light.gain);
    if (plane == 0) newest_error_ = line.error;
    // Noise and motion always suggest some change. One that explains little of them would only add flicker.
    constexpr float kSlightest = 0.05F * kLevel;
    if (1.2F * line.error + kSlightest > typical_error({})) continue;
    changed = true;
    (plane == 0 ? light.gain : light.per_luma.at(plane)) = line.slope;
    light.offsets.at(plane) = line.offset;
  }
  if (changed) light_ = light;
  const bool matches_worse = remembered_error_ && *newest_error_ > 2 * *remembered_error_ + 0.15F * kLevel;
  cut_ = matches_worse && is_another_scene(earlier);
}

// False if most of the picture, bars apart, has only been repeated.
bool SceneChange::gather(const Picture& frame, const Picture& earlier, const PaddedGrid<BlockMatch>& matches) {
  constexpr int kMostAlong = 13;
  constexpr int kFewest = 6;
  const int across = std::min(matches.width(), kMostAlong), down = std::min(matches.height(), kMostAlong);
  int repeated = 0;
  blocks_.clear();
  for (int at = 0; at < across * down; ++at) {
    const int x = (2 * (at % across) + 1) * matches.width() / (2 * across);
    const int y = (2 * (at / across) + 1) * matches.height() / (2 * down);
    const int left = x * kBlock, top = y * kBlock;
    const BlockMatch& match = matches.row(y)[x];
    if (match.repeated) {
      repeated += is_blank(frame.luma(), left, top) ? 0 : 1;
      continue;
    }
    const Motion motion = in_whole_pixels(match.motion);
    blocks_.push_back(
        {left, top, motion, block_means(frame, left, top), block_means(earlier, left + motion.x, top + motion.y)});
  }
  return std::ssize(blocks_) >= std::max(repeated, kFewest);
}

// Each block finds some likeness even in another scene, above all a dark one. Moved all together, they do not.
bool SceneChange::is_another_scene(const Picture& earlier) {
  const auto median = [&](const auto& value) {
    values_.resize(blocks_.size());
    std::ranges::transform(blocks_, values_.begin(), value);
    return median_of_values();
  };
  const auto x = static_cast<int>(median([](const Block& block) { return block.motion.x; }));
  const auto y = static_cast<int>(median([](const Block& block) { return block.motion.y; }));
  for (Block& block : blocks_) block.before = block_means(earlier, block.left + x, block.top + y);
  const float usual = median([](const Block& block) { return block.now[0]; });
  const float spread = median([=](const Block& block) { return std::abs(block.now[0] - usual); });
  return fit_plane(0, 0).error > 0.3F * spread;
}

// A plane's change, less what `gain` explains, as a line over the earlier luma. Whatever moved lies far from the line,
// and counts less in each round.
SceneChange::Line SceneChange::fit_plane(int plane, float gain) {
  points_.clear();
  values_.clear();
  for (const Block& block : blocks_) {
    points_.push_back({block.before[0], block.now.at(plane) - (1 + gain) * block.before.at(plane)});
    values_.push_back(points_.back().y);
  }
  Line line{.offset = median_of_values()};
  constexpr int kRounds = 4;
  for (int round = 0; round < kRounds; ++round) {
    const double reach = 2 * typical_error(line) + 1;
    double total = 0, x = 0, y = 0, xx = 0, xy = 0;
    for (const Point& point : points_) {
      const double distance = (point.y - line.offset - line.slope * point.x) / reach;
      const double weight = 1 / (1 + distance * distance);
      total += weight;
      x += weight * point.x;
      y += weight * point.y;
      xx += weight * point.x * point.x;
      xy += weight * point.x * point.y;
    }
    // A picture of one shade shows no slope.
    constexpr double kLeastSpread = 3.0 * kLevel;
    const double slope = (xy - x * y / total) / (xx - x * x / total + total * kLeastSpread * kLeastSpread);
    line.slope = static_cast<float>(std::clamp(slope, -0.5, 0.5));
    line.offset = static_cast<float>((y - line.slope * x) / total);
  }
  line.error = typical_error(line);
  return line;
}

float SceneChange::typical_error(const Line& line) {
  values_.resize(points_.size());
  std::ranges::transform(points_, values_.begin(),
                         [&](const Point& point) { return std::abs(point.y - line.offset - line.slope * point.x); });
  return median_of_values();
}

float SceneChange::median_of_values() {
  const auto middle = values_.begin() + std::ssize(values_) / 2;
  std::ranges::nth_element(values_, middle);
  return *middle;
}

}  // namespace whet::temporal
