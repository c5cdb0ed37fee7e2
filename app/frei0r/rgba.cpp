#include "frei0r/rgba.h"

#include <array>
#include <cstddef>

#include "core/parallel.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "frei0r/rgba.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace whet::frei0r::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;
using Bytes = hn::ScalableTag<std::uint8_t>;
constexpr int kChannels = 4;

template <typename AnyFrame>
auto rows_of(AnyFrame& frame, int y) {
  const auto row = [y](auto& plane) { return plane.template row<std::uint8_t>(y); };
  return std::array{row(frame.planes[0]), row(frame.planes[1]), row(frame.planes[2]), row(frame.alpha)};
}

// The host's rows have no room after them, so their last pixels go one by one.
void unpack_row(const std::uint8_t* pixels, Frame& frame, int y) {
  const Bytes d;
  const auto lanes = static_cast<int>(hn::Lanes(d));
  const auto rows = rows_of(frame, y);
  int x = 0;
  for (; x + lanes <= frame.width(); x += lanes, pixels += kChannels * hn::Lanes(d)) {
    std::array<hn::Vec<Bytes>, kChannels> samples{};
    hn::LoadInterleaved4(d, pixels, samples[0], samples[1], samples[2], samples[3]);
    for (int channel = 0; channel < kChannels; ++channel) hn::StoreU(samples[channel], d, rows[channel] + x);
  }
  for (; x < frame.width(); ++x) {
    for (std::uint8_t* row : rows) row[x] = *pixels++;
  }
}

void pack_row(const Frame& frame, int y, std::uint8_t* pixels) {
  const Bytes d;
  const auto lanes = static_cast<int>(hn::Lanes(d));
  const auto rows = rows_of(frame, y);
  int x = 0;
  for (; x + lanes <= frame.width(); x += lanes, pixels += kChannels * hn::Lanes(d)) {
    hn::StoreInterleaved4(hn::LoadU(d, rows[0] + x), hn::LoadU(d, rows[1] + x), hn::LoadU(d, rows[2] + x),
                          hn::LoadU(d, rows[3] + x), d, pixels);
  }
  for (; x < frame.width(); ++x) {
    for (const std::uint8_t* row : rows) *pixels++ = row[x];
  }
}

}  // namespace
}  // namespace whet::frei0r::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace whet::frei0r {
namespace {

std::ptrdiff_t row_start(int y, int width) { return std::ptrdiff_t{4} * y * width; }

}  // namespace

HWY_EXPORT(unpack_row);
HWY_EXPORT(pack_row);

Frame unpacked(const std::uint8_t* pixels, int width, int height) {
  const PlaneFormat format{.width = width, .height = height};
  Frame frame{
      .channels = Channels::kRgb, .planes = {Plane(format), Plane(format), Plane(format)}, .alpha = Plane(format)};
  parallel_rows(height, [&](int top, int bottom) {
    for (int y = top; y < bottom; ++y) HWY_DYNAMIC_DISPATCH(unpack_row)(pixels + row_start(y, width), frame, y);
  });
  return frame;
}

void pack(const Frame& frame, std::uint8_t* pixels) {
  parallel_rows(frame.height(), [&](int top, int bottom) {
    for (int y = top; y < bottom; ++y) HWY_DYNAMIC_DISPATCH(pack_row)(frame, y, pixels + row_start(y, frame.width()));
  });
}

}  // namespace whet::frei0r
#endif
