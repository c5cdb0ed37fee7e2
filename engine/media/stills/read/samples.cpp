#include "media/stills/read/samples.h"

#include <cstring>
#include <span>

#include "core/parallel.h"

namespace whet {
namespace {

template <typename From, typename To>
void copy_row(const From* from, int step, unsigned from_white, std::span<To> to, unsigned to_white) {
  if (from_white != to_white) {
    for (std::size_t x = 0; x < to.size(); ++x) {
      to[x] = (std::min<unsigned>(from[x * step], from_white) * to_white + from_white / 2) / from_white;
    }
  } else if (step == 1) {
    std::memcpy(to.data(), from, to.size_bytes());
  } else {
    for (std::size_t x = 0; x < to.size(); ++x) to[x] = from[x * step];
  }
}

}  // namespace

Frame new_image(const PlaneFormat& format, bool grey, bool alpha) {
  Frame frame{.channels = grey && !alpha ? Channels::kGrey : Channels::kRgb, .colour = {.range = Range::kFull}};
  for (int i = 0; i < frame.plane_count(); ++i) frame.planes[i] = grey && i > 0 ? frame.planes[0] : Plane(format);
  if (alpha) frame.alpha = Plane(format);
  return frame;
}

int distinct_planes(const Frame& frame) {
  return frame.plane_count() == 1 || frame.planes[1].row<std::byte>(0) == frame.planes[0].row<std::byte>(0) ? 1 : 3;
}

SampleRows SampleRows::from(int x, int y) const {
  SampleRows moved = *this;
  moved.first += y * stride + std::ptrdiff_t{x} * step * (depth > 8 ? 2 : 1);
  return moved;
}

void copy_samples(const SampleRows& rows, Plane& plane) {
  with_sample_type(rows.depth, [&]<typename From>(From) {
    with_sample_type(plane.depth(), [&]<typename To>(To) {
      parallel_rows(plane.height(), [&](int top, int bottom) {
        for (int y = top; y < bottom; ++y) {
          copy_row(reinterpret_cast<const From*>(rows.from(0, y).first), rows.step, (1U << rows.depth) - 1,
                   std::span(plane.row<To>(y), plane.width()), plane.format().max_value());
        }
      });
    });
  });
}

void copy_rgba(SampleRows rows, Frame& frame) {
  rows.step = 4;
  for (int i = 0; i < 4; ++i, rows.first += rows.depth > 8 ? 2 : 1) {
    Plane& plane = i < 3 ? frame.planes[i] : frame.alpha;
    if (!plane.empty()) copy_samples(rows, plane);
  }
}

void unpremultiply(Frame& frame) {
  const unsigned white = frame.alpha.format().max_value();
  with_sample_type(frame.depth(), [&]<typename Sample>(Sample) {
    parallel_rows(frame.height(), [&](int top, int bottom) {
      for (int i = 0; i < distinct_planes(frame); ++i) {
        for (int y = top; y < bottom; ++y) {
          const Sample* alpha = frame.alpha.row<Sample>(y);
          Sample* row = frame.planes[i].row<Sample>(y);
          for (int x = 0; x < frame.width(); ++x) {
            if (alpha[x] > 0 && alpha[x] < white) row[x] = std::min(white, (row[x] * white + alpha[x] / 2U) / alpha[x]);
          }
        }
      }
    });
  });
}

}  // namespace whet
