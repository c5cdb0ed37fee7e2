#include "bench/direct_convolution.h"

#include <algorithm>
#include <array>

#include "core/aligned.h"
#include "simd/unrolled.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "bench/direct_convolution.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "simd/lanes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace whet::HWY_NAMESPACE {
namespace {

// Output rows whose sums stay in registers. Each load serves several, so the multipliers set the pace.
constexpr int kRows = HWY_TARGET == HWY_AVX3 ? 8 : 6;
constexpr int kAbreast = 2;
using Sums = std::array<std::array<Vector<float>, kAbreast>, kRows>;
constexpr int kTileWidth = 128;

void fetch_tile(const Kernel& kernel, const Plane& in, int left, int top, int stride, AlignedVector<float>& tile) {
  const int first = left - kernel.width / 2;
  for (int y = 0; y < std::ssize(tile) / stride; ++y) {
    const auto* row = in.row<std::uint8_t>(std::clamp(top + y - kernel.height / 2, 0, in.height() - 1));
    for (int x = 0; x < stride; x += kLanes<float>) {
      float* to = &tile[y * stride + x];
      if (first + x >= 0 && first + x + kLanes<float> <= in.width()) {
        hn::Store(load_as<float>(row + (first + x)), Tag<float>(), to);
        continue;
      }
      for (int lane = 0; lane < kLanes<float>; ++lane) to[lane] = row[std::clamp(first + x + lane, 0, in.width() - 1)];
    }
  }
}

// Adds one input row to output rows kFirst to kLast. `taps` is the kernel's row for output row 0.
template <int kFirst, int kLast>
HWY_INLINE void add_row(const float* from, const float* taps, int width, Sums& sums) {
  for (int column = 0; column < width; ++column) {
    const auto left = hn::LoadU(Tag<float>(), from + column);
    const auto right = hn::LoadU(Tag<float>(), from + column + kLanes<float>);
    const float* weights = taps + column * kMaxKernelSide;
    unrolled<kLast + 1, kFirst>([&](int row) HWY_ATTR {
      const auto weight = splat(weights[-row]);
      sums[row][0] = hn::MulAdd(left, weight, sums[row][0]);
      sums[row][1] = hn::MulAdd(right, weight, sums[row][1]);
    });
  }
}

// Adds one frame's share. `columns` is its slice of the kernel, column by column.
HWY_INLINE void add_slice(const Kernel& kernel, const float* columns, const float* corner, int stride, Sums& sums) {
  const auto from = [&](int row) { return corner + row * stride; };
  unrolled<kRows - 1>([&]<int kRow>(std::integral_constant<int, kRow>) HWY_ATTR {
    add_row<0, kRow>(from(kRow), &columns[kRow], kernel.width, sums);
    add_row<kRow + 1, kRows - 1>(from(kernel.height + kRow), &columns[kernel.height + kRow], kernel.width, sums);
  });
  for (int row = kRows - 1; row < kernel.height; ++row)
    add_row<0, kRows - 1>(from(row), &columns[row], kernel.width, sums);
}

HWY_FLATTEN void correlate(const Kernel& kernel, std::span<const Plane> recent, Plane& out) {
  const Plane& in = recent.front();
  std::vector columns(kernel.frames, std::vector<float>(kernel.width * kMaxKernelSide));
  for (int frame = 0; frame < kernel.frames; ++frame) {
    for (int row = 0; row < kernel.height; ++row) {
      for (int x = 0; x < kernel.width; ++x)
        columns[frame][x * kMaxKernelSide + row] = static_cast<float>(kernel.at(x, row, frame));
    }
  }
  const int stride = round_up(kTileWidth + kernel.width, 16);
  // The tiles of all the frames together take as much of the cache as that of a single frame.
  const int tile_height = round_up((in.height() + kernel.frames - 1) / kernel.frames, kRows);
  std::vector tiles(kernel.frames, AlignedVector<float>(stride * (tile_height + kernel.height)));
  const hn::Rebind<std::uint8_t, Tag<float>> bytes;
  for (int left = 0; left < in.width(); left += kTileWidth) {
    for (int top = 0; top < in.height(); top += tile_height) {
      for (int frame = 0; frame < kernel.frames; ++frame)
        fetch_tile(kernel, recent[frame], left, top, stride, tiles[frame]);
      for (int y = top; y < std::min(top + tile_height, in.height()); y += kRows) {
        for (int x = 0; x < std::min(kTileWidth, in.width() - left); x += kAbreast * kLanes<float>) {
          Sums sums;
          unrolled<kRows>([&](int row) HWY_ATTR { sums[row][0] = sums[row][1] = hn::Zero(Tag<float>()); });
          for (int frame = 0; frame < kernel.frames; ++frame) {
            add_slice(kernel, columns[frame].data(), &tiles[frame][(y - top) * stride + x], stride, sums);
          }
          unrolled<kRows>([&](int row) HWY_ATTR {
            if (y + row >= in.height()) return;
            auto* to = out.row<std::uint8_t>(y + row) + left + x;
            hn::StoreU(hn::DemoteTo(bytes, hn::NearestInt(sums[row][0])), bytes, to);
            hn::StoreU(hn::DemoteTo(bytes, hn::NearestInt(sums[row][1])), bytes, to + kLanes<float>);
          });
        }
      }
    }
  }
}

}  // namespace
}  // namespace whet::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace whet {

HWY_EXPORT(correlate);

void bench::correlate_directly(const Kernel& kernel, std::span<const Plane> recent, Plane& out) {
  HWY_DYNAMIC_DISPATCH(correlate)(kernel, recent, out);
}

}  // namespace whet
#endif
