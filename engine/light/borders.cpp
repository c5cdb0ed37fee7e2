#include "light/borders.h"

#include <algorithm>
#include <cstdint>
#include <cstdlib>

namespace whet::light {
namespace {

constexpr int kProbes = 48;  // along a line

// The rows or the columns of a plane, counted inwards from one edge.
class Lines {
 public:
  enum class From : std::uint8_t { kTop, kBottom, kLeft, kRight };

  Lines(const Plane& plane, From from)
      : plane_(plane),
        rows_(from == From::kTop || from == From::kBottom),
        backwards_(from == From::kBottom || from == From::kRight) {}

  int count() const { return rows_ ? plane_.height() : plane_.width(); }
  int scale() const { return plane_.format().scale(); }

  int probe(int line, int index) const {
    const std::int64_t length = rows_ ? plane_.width() : plane_.height();
    const auto along = static_cast<int>((2 * index + 1) * length / (2 * kProbes));
    const int across = backwards_ ? count() - 1 - line : line;
    return rows_ ? plane_.at(along, across) : plane_.at(across, along);
  }

  double share_near(int line, int value, int tolerance) const {
    int near = 0;
    for (int index = 0; index < kProbes; ++index) near += std::abs(probe(line, index) - value) <= tolerance ? 1 : 0;
    return static_cast<double>(near) / kProbes;
  }

 private:
  const Plane& plane_;
  bool rows_;
  bool backwards_;
};

struct Border {
  int thickness = 0;
  int value = 0;
};

Border transparent_margin(const Lines& alpha) {
  int line = 0;
  while (line < alpha.count() && alpha.share_near(line, 0, 0) == 1) ++line;
  return {.thickness = line < alpha.count() ? line : 0};
}

// A border is flat, but for any caption in it, and ends in a straight edge. A night sky or a white wall does not.
Border flat_border(const Lines& lines) {
  constexpr double kFlat = 0.6;
  constexpr double kStraightEdge = 0.45;  // of the line's length, since other bars may take the rest
  constexpr int kEdgeWidth = 4;           // after scaling and compression
  const int value = lines.probe(0, 0);
  const int tolerance = 2 * lines.scale();
  const int most = lines.count() * 2 / 5;
  int line = 0;
  while (line < most && lines.share_near(line, value, tolerance) >= kFlat) ++line;
  if (line == 0 || line == most || line + kEdgeWidth >= lines.count()) return {};
  const double edge = lines.share_near(std::max(line - kEdgeWidth, 0), value, tolerance) -
                      lines.share_near(line + kEdgeWidth, value, tolerance);
  return edge >= kStraightEdge ? Border{.thickness = line, .value = value} : Border();
}

// Trims one pair of opposite sides.
void trim(int& start, int& length, int before, int after) {
  if (before + after >= length) return;
  start += before;
  length -= before + after;
}

}  // namespace

Rect picture_area(const Frame& frame) {
  using enum Lines::From;
  Rect area{.width = frame.width(), .height = frame.height()};
  if (!frame.alpha.empty()) {
    const auto margin = [&](Lines::From from) { return transparent_margin({frame.alpha, from}).thickness; };
    trim(area.y, area.height, margin(kTop), margin(kBottom));
    trim(area.x, area.width, margin(kLeft), margin(kRight));
  }
  const Plane& luma = frame.planes[frame.channels == Channels::kRgb ? 1 : 0];
  const int scale = luma.format().scale();
  const int black = (frame.full_range() ? 4 : 20) * scale;
  // A flat strip on one side alone may be a wall or a table, unless it is black.
  const auto trim_borders = [&](Lines::From first, Lines::From second, int& start, int& length) {
    const Plane inside = luma.crop(area);
    const Border before = flat_border({inside, first});
    const Border after = flat_border({inside, second});
    const bool paired =
        before.thickness > 0 && after.thickness > 0 && std::abs(before.value - after.value) <= 2 * scale;
    const auto counted = [&](const Border& border) { return paired || border.value <= black ? border.thickness : 0; };
    trim(start, length, counted(before), counted(after));
  };
  // Bars at the sides can hide those above and below, and the other way round.
  for (int round = 0; round < 2; ++round) {
    trim_borders(kTop, kBottom, area.y, area.height);
    trim_borders(kLeft, kRight, area.x, area.width);
  }
  return area;
}

}  // namespace whet::light
