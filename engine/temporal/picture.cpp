#include "temporal/picture.h"

#include <algorithm>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "temporal/picture.cpp"
#include <hwy/foreach_target.h>
// The order matters: foreach_target.h comes before any header that uses vectors.
#include "temporal/row_reader-inl.h"

HWY_BEFORE_NAMESPACE();
namespace whet::temporal::HWY_NAMESPACE {
namespace {

template <typename Sample>
void load_luma(const Frame& frame, int y, std::int16_t* out) {
  const RowReader<Sample> first(frame.planes[0], y);
  const int width = frame.width();
  if (frame.channels != Channels::kRgb) {
    for (int x = 0; x < width; x += kWordLanes) store(first(x), out + x);
    return;
  }
  const RowReader<Sample> green(frame.planes[1], y), blue(frame.planes[2], y);
  for (int x = 0; x < width; x += kWordLanes) store(luma_of(first(x), green(x), blue(x)), out + x);
}

template <typename Sample>
void load_chroma_from_rgb(const Frame& frame, int y, std::int16_t* u, std::int16_t* v) {
  for (int x = 0; 2 * x < frame.width(); x += kWordLanes) {
    const auto mean = [&](const Plane& plane) HWY_ATTR {
      return midpoint(RowReader<Sample>(plane, 2 * y).pairs(x), RowReader<Sample>(plane, 2 * y + 1).pairs(x));
    };
    const Words red = mean(frame.planes[0]), blue = mean(frame.planes[2]);
    const Words luma = luma_of(red, mean(frame.planes[1]), blue);
    store(times(blue - luma, 1 / kBlueFromU), u + x);
    store(times(red - luma, 1 / kRedFromV), v + x);
  }
}

template <typename Sample>
void load_chroma(const Frame& frame, const Plane& plane, int y, std::int16_t* out) {
  const RowReader<Sample> upper(plane, (2 * y) >> frame.chroma_shift_y);
  const RowReader<Sample> lower(plane, (2 * y + 1) >> frame.chroma_shift_y);
  const int width = (frame.width() + 1) / 2;
  if (frame.chroma_shift_x == 0) {
    for (int x = 0; x < width; x += kWordLanes) store(midpoint(upper.pairs(x), lower.pairs(x)), out + x);
    return;
  }
  for (int x = 0, end = plane.width(); x < end; x += kWordLanes) store(midpoint(upper(x), lower(x)), out + x);
  if (frame.chroma_shift_x > 1) {
    for (int x = width - 1; x > 0; --x) out[x] = out[x >> (frame.chroma_shift_x - 1)];
  }
}

template <typename Sample>
void load_rows_as(const Frame& frame, Picture& picture, int top, int bottom) {
  auto& [luma, u, v] = picture.planes;
  for (int y = top; y < bottom; ++y) {
    for (const int row : {2 * y, 2 * y + 1}) {
      load_luma<Sample>(frame, row, luma.row(row));
      luma.extend_row(row, frame.width());
    }
    if (frame.channels == Channels::kRgb) {
      load_chroma_from_rgb<Sample>(frame, y, u.row(y), v.row(y));
    } else if (frame.channels == Channels::kYuv) {
      load_chroma<Sample>(frame, frame.planes[1], y, u.row(y));
      load_chroma<Sample>(frame, frame.planes[2], y, v.row(y));
    } else {
      u.row(y)[0] = v.row(y)[0] = 0;
    }
    const int filled = frame.channels == Channels::kGrey ? 1 : (frame.width() + 1) / 2;
    u.extend_row(y, filled);
    v.extend_row(y, filled);
  }
}

}  // namespace

void load_rows(const Frame& frame, Picture& picture, int top, int bottom) {
  (frame.depth() > 8 ? load_rows_as<std::uint16_t> : load_rows_as<std::uint8_t>)(frame, picture, top, bottom);
}

}  // namespace whet::temporal::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace whet::temporal {

HWY_EXPORT(load_rows);

void Picture::resize(int frame_width, int frame_height) {
  // A block may come from wholly outside the picture, and is interpolated from its neighbours.
  constexpr int kMargin = 2 * kBlock;
  width = frame_width;
  height = frame_height;
  const int across = std::max(round_up(width, kBlock), 2 * kBlock);
  const int down = std::max(round_up(height, kBlock), 2 * kBlock);
  planes[0].resize(across, down, kMargin);
  for (const int chroma : {1, 2}) planes.at(chroma).resize(across / 2, down / 2, kMargin / 2);
}

void load_blocks(const Frame& frame, int block_row, Picture& picture) {
  HWY_DYNAMIC_DISPATCH(load_rows)(frame, picture, block_row * kBlock / 2, (block_row + 1) * kBlock / 2);
}

}  // namespace whet::temporal
#endif
