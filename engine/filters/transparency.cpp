// The fill is push-pull interpolation: halve the picture, averaging only what is visible, until no hole is left;
// then go back up, and interpolate each hole from the size below.
#include "filters/transparency.h"

#include <algorithm>
#include <cstring>
#include <span>

#include "core/parallel.h"

namespace whet {
namespace {

bool has_zero(const Plane& plane) {
  for (int y = 0; y < plane.height(); ++y) {
    // memchr is vectorised, and an opaque sample has no zero byte at any depth.
    if (std::memchr(plane.row<std::byte>(y), 0, plane.format().row_bytes()) == nullptr) continue;
    if (plane.depth() == 8) return true;
    const std::span row(plane.row<std::uint16_t>(y), plane.width());
    if (std::ranges::find(row, 0) != row.end()) return true;
  }
  return false;
}

void give_format(Plane& plane, const PlaneFormat& format) {
  if (plane.format() != format) plane = Plane(format);
}

// Calls body(sample, y) for every row of `plane`, where `sample` has the type of its samples.
template <typename Body>
void for_each_row(const Plane& plane, const Body& body) {
  with_sample_type(plane.depth(), [&](auto sample) {
    parallel_rows(plane.height(), [&](int top, int bottom) {
      for (int y = top; y < bottom; ++y) body(sample, y);
    });
  });
}

void halve(const Plane& samples, const Plane& visible, Plane& means, Plane& any_visible) {
  for_each_row(means, [&]<typename Sample>(Sample, int y) {
    const std::array<int, 2> rows{2 * y, std::min(2 * y + 1, samples.height() - 1)};
    const std::array values{samples.row<Sample>(rows[0]), samples.row<Sample>(rows[1])};
    const std::array seen{visible.row<Sample>(rows[0]), visible.row<Sample>(rows[1])};
    auto* mean = means.row<Sample>(y);
    auto* counts = any_visible.row<Sample>(y);
    const int last = samples.width() - 1;
    for (int x = 0, width = means.width(); x < width; ++x) {
      int sum = 0;
      int count = 0;
      for (const int row : {0, 1}) {
        for (const int column : {2 * x, std::min(2 * x + 1, last)}) {
          sum += seen[row][column] != 0 ? values[row][column] : 0;
          count += seen[row][column] != 0 ? 1 : 0;
        }
      }
      mean[x] = static_cast<Sample>(count == 0 ? 0 : (sum + count / 2) / count);
      counts[x] = static_cast<Sample>(count);
    }
  });
}

// Bilinear: a sample lies a quarter of the way from its own cell of `half` to the nearest other.
void interpolate_holes(const Plane& half, const Plane& visible, Plane& samples) {
  const auto other = [](int index, int cells) { return std::clamp(index / 2 + (index % 2) * 2 - 1, 0, cells - 1); };
  for_each_row(samples, [&]<typename Sample>(Sample, int y) {
    const auto* own = half.row<Sample>(y / 2);
    const auto* next = half.row<Sample>(other(y, half.height()));
    const auto* seen = visible.row<Sample>(y);
    auto* row = samples.row<Sample>(y);
    const int cells = half.width();
    for (int x = 0, width = samples.width(); x < width; ++x) {
      if (seen[x] != 0) continue;
      const int beside = other(x, cells);
      row[x] = static_cast<Sample>((9 * own[x / 2] + 3 * (own[beside] + next[x / 2]) + next[beside] + 8) / 16);
    }
  });
}

}  // namespace

bool has_transparent_pixels(const Frame& frame) { return !frame.alpha.empty() && has_zero(frame.alpha); }

Frame TransparencyFiller::fill(Frame frame) {
  for (int i = 0; i < frame.plane_count(); ++i) {
    const bool subsampled = frame.planes[i].format() != frame.alpha.format();
    frame.planes[i] = fill(frame.planes[i], visibility(frame, i), subsampled ? chroma_levels_ : full_levels_);
  }
  return frame;
}

Frame TransparencyFiller::unfill(Frame filtered, const Frame& original) {
  for (int i = 0; i < original.plane_count(); ++i) {
    const Plane& visible = visibility(original, i);
    Plane merged(visible.format());
    for_each_row(merged, [&]<typename Sample>(Sample, int y) {
      const auto* seen = visible.row<Sample>(y);
      const auto* before = original.planes[i].row<Sample>(y);
      const auto* after = filtered.planes[i].row<Sample>(y);
      auto* row = merged.row<Sample>(y);
      for (int x = 0, width = merged.width(); x < width; ++x) row[x] = seen[x] != 0 ? after[x] : before[x];
    });
    filtered.planes[i] = std::move(merged);
  }
  return filtered;
}

// A chroma sample is visible if any pixel that it colours is. Ask for the planes in order.
const Plane& TransparencyFiller::visibility(const Frame& frame, int plane) {
  const Plane& alpha = frame.alpha;
  if (frame.planes[plane].format() == alpha.format()) return alpha;
  if (plane == 2) return chroma_visible_;
  give_format(chroma_visible_, frame.planes[plane].format());
  chroma_visible_.fill(0);
  for_each_row(chroma_visible_, [&]<typename Sample>(Sample, int y) {
    auto* row = chroma_visible_.row<Sample>(y);
    const int bottom = std::min((y + 1) << frame.chroma_shift_y, alpha.height());
    for (int line = y << frame.chroma_shift_y; line < bottom; ++line) {
      const auto* seen = alpha.row<Sample>(line);
      for (int x = 0, width = alpha.width(); x < width; ++x) row[x >> frame.chroma_shift_x] |= seen[x];
    }
  });
  return chroma_visible_;
}

Plane TransparencyFiller::fill(const Plane& plane, const Plane& visible, std::vector<Level>& levels) {
  Level whole{.samples = plane.clone(), .visible = visible};
  const auto level = [&](std::size_t index) -> Level& { return index == 0 ? whole : levels[index - 1]; };
  std::size_t count = 0;
  for (PlaneFormat format = plane.format(); std::max(format.width, format.height) > 1 && has_zero(level(count).visible);
       ++count) {
    format.width = (format.width + 1) / 2;
    format.height = (format.height + 1) / 2;
    Level& half = count < levels.size() ? levels[count] : levels.emplace_back();
    give_format(half.samples, format);
    give_format(half.visible, format);
    halve(level(count).samples, level(count).visible, half.samples, half.visible);
  }
  for (; count > 0; --count) {
    interpolate_holes(level(count).samples, level(count - 1).visible, level(count - 1).samples);
  }
  return whole.samples;
}

}  // namespace whet
