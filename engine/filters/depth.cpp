#include "filters/depth.h"

#include <algorithm>

#include "core/parallel.h"

namespace whet {
namespace {

Plane at_depth(const Plane& in, int depth) {
  if (in.empty() || in.depth() == depth) return in;
  Plane out({.width = in.width(), .height = in.height(), .depth = depth});
  const int up = std::max(depth - in.depth(), 0);
  const int down = std::max(in.depth() - depth, 0);
  const int half = 1 << down >> 1;
  // Clamping first keeps the sum within 16 bits, so that the compiler can use narrow lanes.
  const auto most = static_cast<std::uint16_t>(std::min(out.format().max_value() << down, in.format().max_value()));
  with_sample_type(in.depth(), [&]<typename From>(From) {
    with_sample_type(depth, [&]<typename To>(To) {
      parallel_rows(in.height(), [&](int top, int bottom) {
        for (int y = top; y < bottom; ++y) {
          std::transform(in.row<From>(y), in.row<From>(y) + in.width(), out.row<To>(y), [=](std::uint16_t sample) {
            return static_cast<To>(static_cast<std::uint16_t>(std::min(sample, most) + half) >> down << up);
          });
        }
      });
    });
  });
  return out;
}

}  // namespace

Frame at_depth(Frame frame, int depth) {
  for (Plane& plane : frame.planes) plane = at_depth(plane, depth);
  frame.alpha = at_depth(frame.alpha, depth);
  return frame;
}

}  // namespace whet
