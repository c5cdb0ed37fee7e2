#include "convolve/pyramid/central.h"

#include <algorithm>
#include <array>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "convolve/pyramid/central.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "simd/lanes-inl.h"
#include "simd/unrolled.h"

HWY_BEFORE_NAMESPACE();
namespace whet::HWY_NAMESPACE {
namespace {

// Vectors side by side, to hide the latency of each one's sum.
constexpr int kAbreast = 4;
using Block = std::array<Vector<float>, kAbreast>;

template <typename Sample>
void copy_patch(const GridView& source, int left, int top, Grid& patch) {
  const int first = std::max(-left, 0);
  const int end = std::min(source.width - left, patch.width());
  for (int y = 0; y < patch.height(); ++y) {
    float* to = patch.row(y);
    if (top + y < 0 || top + y >= source.height) {
      std::fill_n(to, patch.width(), 0.0F);
      continue;
    }
    const Sample* from = source.row<Sample>(top + y);
    std::fill_n(to, first, 0.0F);
    for (int x = first; x < end; x += kLanes<float>) hn::Store(load_as<float>(from + (left + x)), Tag<float>(), to + x);
    std::fill(to + end, to + patch.width(), 0.0F);
  }
}

void fetch_patch(const GridView& source, int left, int top, Grid& patch) {
  with_grid_type(source, [&]<typename Sample>(Sample) { copy_patch<Sample>(source, left, top, patch); });
}

// Several terms at once share the loads, and the sums of the rows at equal distances.
template <int kTerms>
HWY_FLATTEN void filter_down(const std::vector<float>* filters, const Grid& patch, int y, Grid& lines, int line) {
  const Tag<float> d;
  const int taps = static_cast<int>(filters[0].size());
  const std::ptrdiff_t stride = patch.stride();
  for (int x = 0; x < patch.width(); x += kAbreast * kLanes<float>) {
    const float* centre = patch.row(y) + x;
    std::array<Block, kTerms> sums;
    unrolled<kAbreast>([&](int i) HWY_ATTR {
      const auto values = hn::Load(d, centre + i * kLanes<float>);
      unrolled<kTerms>([&](int term) HWY_ATTR { sums[term][i] = values * hn::Set(d, filters[term][0]); });
    });
    for (int tap = 1; tap < taps; ++tap) {
      unrolled<kAbreast>([&](int i) HWY_ATTR {
        const auto pair = hn::Load(d, centre - tap * stride + i * kLanes<float>) +
                          hn::Load(d, centre + tap * stride + i * kLanes<float>);
        unrolled<kTerms>([&](int term) HWY_ATTR {
          sums[term][i] = hn::MulAdd(pair, hn::Set(d, filters[term][tap]), sums[term][i]);
        });
      });
    }
    unrolled<kTerms>([&](int term) HWY_ATTR {
      float* to = lines.row(line + term) + x;
      unrolled<kAbreast>([&](int i) HWY_ATTR { hn::Store(sums[term][i], d, to + i * kLanes<float>); });
    });
  }
}

void factors_down(const CentralKernel& kernel, const Grid& patch, int y, Grid& lines) {
  constexpr int kMost = HWY_TARGET == HWY_AVX3 ? 4 : 2;
  const int terms = static_cast<int>(kernel.down.size());
  for (int term = 0; term < terms; term += kMost) {
    unrolled<kMost>([&]<int kIndex>(std::integral_constant<int, kIndex>) {
      if (kIndex + 1 == std::min(terms - term, kMost))
        filter_down<kIndex + 1>(&kernel.down[term], patch, y, lines, term);
    });
  }
}

// The kernel's rows above and below the centre are equal, so the picture's are added first.
void fold_down(const Grid& patch, int y, Grid& lines) {
  const Tag<float> d;
  const int width = patch.width();
  std::copy_n(patch.row(y), width, lines.row(0));
  for (int distance = 1; distance < lines.height(); ++distance) {
    const float* above = patch.row(y - distance);
    const float* below = patch.row(y + distance);
    float* to = lines.row(distance);
    for (int x = 0; x < width; x += kLanes<float>)
      hn::Store(hn::Load(d, above + x) + hn::Load(d, below + x), d, to + x);
  }
}

HWY_FLATTEN void filter_across(const CentralKernel& kernel, const Grid& lines, int halo, float* to) {
  const Tag<float> d;
  for (int x = 0; x < lines.width() - 2 * halo; x += kAbreast * kLanes<float>) {
    Block sums;
    unrolled<kAbreast>([&](int i) HWY_ATTR { sums[i] = hn::Zero(d); });
    for (int line = 0; line < lines.height(); ++line) {
      const std::vector<float>& filter = kernel.across[line];
      const float* centre = lines.row(line) + halo + x;
      unrolled<kAbreast>([&](int i) HWY_ATTR {
        sums[i] = hn::MulAdd(hn::Load(d, centre + i * kLanes<float>), hn::Set(d, filter[0]), sums[i]);
      });
      for (int tap = 1; tap < std::ssize(filter); ++tap) {
        unrolled<kAbreast>([&](int i) HWY_ATTR {
          const auto pair =
              hn::LoadU(d, centre - tap + i * kLanes<float>) + hn::LoadU(d, centre + tap + i * kLanes<float>);
          sums[i] = hn::MulAdd(pair, hn::Set(d, filter[tap]), sums[i]);
        });
      }
    }
    unrolled<kAbreast>([&](int i) HWY_ATTR { hn::Store(sums[i], d, to + x + i * kLanes<float>); });
  }
}

void filter_row(const CentralKernel& kernel, const Grid& patch, int halo, int y, Grid& lines, float* to) {
  if (kernel.down.empty()) {
    fold_down(patch, y, lines);
  } else {
    factors_down(kernel, patch, y, lines);
  }
  filter_across(kernel, lines, halo, to);
}

}  // namespace
}  // namespace whet::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace whet {

HWY_EXPORT(fetch_patch);
HWY_EXPORT(filter_row);

namespace {

// Columns on each side of a tile. The two together are whole blocks.
int halo_of(const CentralKernel& kernel) { return round_up(kernel.radius, kGridBlock / 2); }

}  // namespace

void CentralFilter::start(const CentralKernel& kernel, const GridView& source, const Rect& tile) {
  kernel_ = &kernel;
  const int width = round_up(tile.width, kGridBlock) + 2 * halo_of(kernel);
  patch_.resize(width, tile.height + 2 * kernel.radius);
  lines_.resize(width, static_cast<int>(kernel.across.size()));
  HWY_DYNAMIC_DISPATCH(fetch_patch)(source, tile.x - halo_of(kernel), tile.y - kernel.radius, patch_);
}

void CentralFilter::row(int y, float* to) {
  HWY_DYNAMIC_DISPATCH(filter_row)(*kernel_, patch_, halo_of(*kernel_), y + kernel_->radius, lines_, to);
}

}  // namespace whet
#endif
