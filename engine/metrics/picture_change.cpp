#include "metrics/picture_change.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <span>

#include "core/parallel.h"
#include "metrics/readings.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "metrics/picture_change.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "simd/lanes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace whet::HWY_NAMESPACE {
namespace {

constexpr int kTile = ChangeMeter::kTile;
constexpr int kSide = kTile + ChangeMeter::kReach;
constexpr int kLevel = 4;  // a patch has 10 bits, so that no sum overflows

using Patch = std::array<std::int32_t, kSide * kSide + kTile>;  // with room for a last whole vector
using Lanes = Vector<std::int32_t>;

template <typename Sample>
void read_patch(const Plane& luma, int left, int top, Patch& patch) {
  const auto white = splat(luma.format().max_value());
  const int lost_bits = luma.depth() - 8;
  for (int y = 0; y < kSide; ++y) {
    const Sample* samples = luma.row<Sample>(top + y) + left;
    for (int x = 0; x < kSide; x += kLanes<std::int32_t>) {
      const auto levels = hn::Min(load_as<std::int32_t>(samples + x), white) * splat(kLevel);
      store(hn::ShiftRightSame(levels, lost_bits), patch.data() + y * kSide + x);
    }
  }
}

HWY_INLINE Lanes at(const Patch& patch, int index) { return load_as<std::int32_t>(patch.data() + index); }

// Four times the difference between the 2×2 pixels in the middle of 4×4 and the mean of its four corners.
HWY_INLINE Lanes texture_at(const Patch& patch, int index) {
  const auto square = [&](int corner, int side) WHET_INLINE_LAMBDA {
    return at(patch, corner) + at(patch, corner + side) + at(patch, corner + side * kSide) +
           at(patch, corner + side * (kSide + 1));
  };
  return square(index + kSide + 1, 1) - square(index, 3);
}

// Of the runs of four steps that start at `index` and go on by `stride`.
HWY_INLINE void count_terraces(const Patch& before, const Patch& after, int index, int stride,
                               ChangeMeter::Tile& tile) {
  constexpr int kLeastRise = 10 * kLevel;  // less is lost in rounding
  const auto rise = at(before, index + 4 * stride) - at(before, index);
  const auto falls = rise < splat(0);
  const auto step = [&](const Patch& patch, int number) WHET_INLINE_LAMBDA {
    const auto change = at(patch, index + (number + 1) * stride) - at(patch, index + number * stride);
    return hn::IfThenElse(falls, hn::Neg(change), change);
  };
  auto least = step(before, 0);
  auto most = least;
  auto path = hn::Abs(step(after, 0));
  for (int number = 1; number < 4; ++number) {
    least = hn::Min(least, step(before, number));
    most = hn::Max(most, step(before, number));
    path += hn::Abs(step(after, number));
  }
  const auto is_slope = hn::AndNot(least + least<most, hn::Abs(rise)> splat(kLeastRise - 1));
  const auto has_plateau = hn::Min(hn::Abs(step(after, 1)), hn::Abs(step(after, 2))) * splat(12) < path;
  const auto has_step = hn::Max(step(after, 1), step(after, 2)) * splat(2) > path;
  const Tag<std::int32_t> tag;
  tile.slopes += static_cast<int>(hn::CountTrue(tag, is_slope));
  tile.terraces += static_cast<int>(hn::CountTrue(tag, hn::And(is_slope, hn::And(has_plateau, has_step))));
}

// Whole numbers, so that every instruction set gives the same.
ChangeMeter::Tile study_tile(const Plane& original, const Plane& result, int left, int top) {
  Patch before;
  Patch after;
  (original.depth() > 8 ? read_patch<std::uint16_t> : read_patch<std::uint8_t>)(original, left, top, before);
  (result.depth() > 8 ? read_patch<std::uint16_t> : read_patch<std::uint8_t>)(result, left, top, after);
  ChangeMeter::Tile tile;
  auto level_before = splat(0);
  auto level_after = splat(0);
  auto energy = splat(0);
  auto echo = splat(0);
  // Stronger texture is never judged, and its squares would overflow.
  const auto limited = [](Lanes texture) WHET_INLINE_LAMBDA { return hn::Clamp(texture, splat(-2047), splat(2047)); };
  for (int y = 0; y < kTile; ++y) {
    for (int index = y * kSide; index < y * kSide + kTile; index += kLanes<std::int32_t>) {
      level_before += at(before, index);
      level_after += at(after, index);
      const auto texture = limited(texture_at(before, index));
      energy += texture * texture;
      echo += texture * limited(texture_at(after, index));
      count_terraces(before, after, index, 1, tile);
      count_terraces(before, after, index, kSide, tile);
    }
  }
  const auto mean = [](Lanes sums, int unit) WHET_INLINE_LAMBDA {
    const std::int32_t total = hn::GetLane(hn::SumOfLanes(Tag<std::int32_t>(), sums));
    return static_cast<float>(total) / static_cast<float>(kTile * kTile * unit);
  };
  auto darkest = at(before, 0);
  auto brightest = darkest;
  for (int index = 0; index < kSide * kSide; index += kLanes<std::int32_t>) {
    darkest = hn::Min(darkest, at(before, index));
    brightest = hn::Max(brightest, at(before, index));
  }
  const Tag<std::int32_t> tag;
  tile.range = static_cast<float>(hn::GetLane(hn::MaxOfLanes(tag, brightest) - hn::MinOfLanes(tag, darkest))) / kLevel;
  tile.before = mean(level_before, kLevel);
  tile.after = mean(level_after, kLevel);
  tile.energy = mean(energy, 16 * kLevel * kLevel);
  tile.echo = mean(echo, 16 * kLevel * kLevel);
  return tile;
}

}  // namespace
}  // namespace whet::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace whet {

HWY_EXPORT(study_tile);

namespace {

float quantile(std::vector<float>& values, double share) {
  const auto place = values.begin() + static_cast<std::ptrdiff_t>(share * static_cast<double>(values.size()));
  std::ranges::nth_element(values, place);
  return *place;
}

// The slope and the offset of the line through the tiles' levels.
void fit_tones(std::span<const ChangeMeter::Tile> tiles, PictureChange& change) {
  const auto count = static_cast<double>(tiles.size());
  double before = 0;
  for (const ChangeMeter::Tile& tile : tiles) {
    before += tile.before / count;
    change.brightness += (tile.after - tile.before) / count;
  }
  // As if each tile had a level of contrast that did not change, so that an even picture gives 1.
  double variance = count;
  double covariance = count;
  for (const ChangeMeter::Tile& tile : tiles) {
    variance += (tile.before - before) * (tile.before - before);
    covariance += (tile.before - before) * (tile.after - before);
  }
  change.contrast = covariance / variance;
}

}  // namespace

// A denoiser takes the faintest texture first, so that is judged: from twice the noise's amplitude to 5 levels more.
double ChangeMeter::texture_gain(double noise) {
  // A few may be only the places where the grain is strongest.
  const std::size_t fewest = std::max<std::size_t>(6, tiles_.size() / 50);
  constexpr float kLowestEdge = 48;  // beside one, what passes for faint texture is its blur
  constexpr double kEnergyOfWhiteNoise = 0.5;
  values_.resize(tiles_.size());
  std::ranges::transform(tiles_, values_.begin(), &Tile::energy);
  // Coarse grain has more energy here than the reading of noise says, and shows in the calmest tiles.
  const double least = 4 * std::max<double>(quantile(values_, 0.1), kEnergyOfWhiteNoise * noise * noise) + 1;
  const auto gain_where = [&](const auto& counts) -> double {
    values_.clear();
    for (const Tile& tile : tiles_) {
      if (counts(tile)) values_.push_back(tile.echo / tile.energy);
    }
    return values_.size() < fewest ? NAN : quantile(values_, 0.5);
  };
  const float lower_quartile = quantile(values_, 0.25);
  const double faint = gain_where([&](const Tile& tile) {
    return tile.energy > least && tile.energy < least + 25 && tile.range < kLowestEdge + 6 * noise;
  });
  if (!std::isnan(faint)) return faint;
  // Where texture fills the picture, the calmest quarter stands in, if no grain could be that strong.
  return gain_where([&](const Tile& tile) {
    return tile.energy <= lower_quartile && tile.energy > 32 * kEnergyOfWhiteNoise * noise * noise + 4;
  });
}

PictureChange ChangeMeter::measure(const Plane& before, const Plane& after, double noise) {
  constexpr int kMostTiles = 32;  // along a side; more would only cost time
  constexpr int kFewestSlopes = 200;
  if (before.empty()) return {};
  const Rect area = inside_bars(before);
  const int across = (area.width - kReach) / kTile;
  const int down = (area.height - kReach) / kTile;
  if (across < 1 || down < 1) return {};
  const int columns = std::min(across, kMostTiles);
  const int rows = std::min(down, kMostTiles);
  tiles_.resize(static_cast<std::size_t>(columns) * rows);
  parallel_for(rows, [&](int row) {
    for (int column = 0; column < columns; ++column) {
      tiles_[row * columns + column] = HWY_DYNAMIC_DISPATCH(study_tile)(
          before, after, area.x + column * across / columns * kTile, area.y + row * down / rows * kTile);
    }
  });

  PictureChange change;
  fit_tones(tiles_, change);
  const double gain = texture_gain(noise);
  if (!std::isnan(gain) && change.contrast > 0.1) change.texture = gain / change.contrast;
  int slopes = 0;
  int terraces = 0;
  for (const Tile& tile : tiles_) {
    slopes += tile.slopes;
    terraces += tile.terraces;
  }
  if (slopes >= kFewestSlopes) change.terraces = static_cast<double>(terraces) / slopes;
  return change;
}

}  // namespace whet
#endif
