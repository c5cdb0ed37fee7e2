#include "metrics/entropy.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <span>

#include "core/parallel.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "metrics/entropy.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "simd/lanes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace whet::HWY_NAMESPACE {
namespace {

using std::uint16_t;
using std::uint32_t;

constexpr int kLevels = 256;
constexpr int kBins = kLevels * kLevels;

template <typename Sample>
HWY_INLINE Vector<uint16_t> load_levels(const Sample* samples, int shift) {
  const auto values = load_as<uint16_t>(samples);
  if constexpr (sizeof(Sample) == 1) return values;
  return hn::Min(hn::ShiftRightSame(values, shift), splat<uint16_t>(kLevels - 1));
}

// A pair's bin is its difference and then its first level. Neighbours differ little, so the bins in use
// lie together and stay in the cache.
template <typename Sample>
void find_bins(const Sample* first, const Sample* second, int count, int shift, uint16_t* bins) {
  for (int x = 0; x < count; x += kLanes<uint16_t>) {
    const auto level = load_levels(first + x, shift);
    store(hn::ShiftLeft<8>(load_levels(second + x, shift) - level) | level, bins + x);
  }
}

template <typename Sample>
void count_pairs(const Plane& luma, int top, int bottom, EntropyMeter::Scratch& scratch) {
  const int width = luma.width();
  const int shift = luma.depth() - 8;
  uint16_t* bins_across = scratch.bins_across.as<uint16_t>(width);
  uint16_t* bins_down = scratch.bins_down.as<uint16_t>(width);
  uint32_t* across = scratch.across.data();
  uint32_t* down = scratch.down.data();
  for (int y = top; y < bottom; ++y) {
    const Sample* row = luma.row<Sample>(y);
    find_bins(row, row + 1, width - 1, shift, bins_across);
    if (y + 1 == luma.height()) {
      for (int x = 0; x < width - 1; ++x) ++across[bins_across[x]];
      break;
    }
    find_bins(row, luma.row<Sample>(y + 1), width, shift, bins_down);
#pragma GCC unroll 4
    for (int x = 0; x < width - 1; ++x) {
      ++across[bins_across[x]];
      ++down[bins_down[x]];
    }
    ++down[bins_down[width - 1]];
  }
}

void count_band(const Plane& luma, int top, int bottom, EntropyMeter::Scratch& scratch) {
  scratch.across.resize(kBins);
  scratch.down.resize(kBins);
  (luma.depth() > 8 ? count_pairs<uint16_t> : count_pairs<std::uint8_t>)(luma, top, bottom, scratch);
}

// count · log₂(count). Most bins in use hold little, and a table serves those.
double weighted_log(uint32_t count) {
  static const auto small = [] {
    std::array<double, 1024> table{};
    for (std::size_t n = 1; n < table.size(); ++n) table[n] = n * std::log2(n);
    return table;
  }();
  return count < small.size() ? small[count] : count * std::log2(count);
}

double entropy_of(double total, double weighted_logs) {
  return total > 0 ? (total * std::log2(total) - weighted_logs) / total : 0;
}

// The entropy of all threads' histograms together, which it clears. Each pair's first level is added to `levels`.
double collect(std::span<EntropyMeter::Scratch> threads, AlignedVector<uint32_t> EntropyMeter::Scratch::* histogram,
               uint32_t* levels) {
  const Tag<uint32_t> d;
  double weighted_logs = 0;
  auto total = hn::Zero(d);
  for (int bin = 0; bin < kBins; bin += kLanes<uint32_t>) {
    auto counts = hn::Zero(d);
    for (EntropyMeter::Scratch& thread : threads) {
      if ((thread.*histogram).empty()) continue;
      const auto own = load_as<uint32_t>(&(thread.*histogram)[bin]);
      counts += own;
      // Most bins are empty, and writing to them would take them from the other cores' caches.
      if (!hn::AllTrue(d, own == hn::Zero(d))) store(hn::Zero(d), &(thread.*histogram)[bin]);
    }
    if (hn::AllTrue(d, counts == hn::Zero(d))) continue;
    total += counts;
    store(load_as<uint32_t>(levels + bin % kLevels) + counts, levels + bin % kLevels);
    std::array<uint32_t, kLanes<uint32_t>> lanes{};
    store(counts, lanes.data());
    double sum = 0;
    for (const uint32_t count : lanes) sum += weighted_log(count);
    weighted_logs += sum;
  }
  return entropy_of(hn::GetLane(hn::SumOfLanes(d, total)), weighted_logs);
}

Entropies collect_entropies(const Plane& luma, std::span<EntropyMeter::Scratch> threads) {
  constexpr std::array kDirections{&EntropyMeter::Scratch::across, &EntropyMeter::Scratch::down};
  std::array<std::array<uint32_t, kLevels>, 2> first_levels{};
  std::array<double, 2> entropies{};
  parallel_for(2, [&](int way) { entropies[way] = collect(threads, kDirections[way], first_levels[way].data()); });
  const auto [across, down] = entropies;
  std::array<uint32_t, kLevels>& levels = first_levels[0];
  // Every sample begins a horizontal pair, but for the last column.
  for (int y = 0; y < luma.height(); ++y) {
    ++levels[std::min(luma.at(luma.width() - 1, y) / luma.format().scale(), kLevels - 1)];
  }
  double weighted_logs = 0;
  for (const uint32_t count : levels) weighted_logs += weighted_log(count);
  // Rounding can leave the entropy of a flat picture a hair below zero.
  return {.single = std::max(0.0, entropy_of(static_cast<double>(luma.width()) * luma.height(), weighted_logs)),
          .adjacent = std::sqrt(std::max(0.0, across) * std::max(0.0, down)) / 2};
}

}  // namespace
}  // namespace whet::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace whet {

HWY_EXPORT(count_band);
HWY_EXPORT(collect_entropies);

Entropies EntropyMeter::measure(const Plane& luma) {
  if (luma.empty()) return {};
  parallel_rows(RowBands(luma.height()), scratch_, [&](int top, int bottom, Scratch& scratch) {
    HWY_DYNAMIC_DISPATCH(count_band)(luma, top, bottom, scratch);
  });
  return HWY_DYNAMIC_DISPATCH(collect_entropies)(luma, scratch_);
}

}  // namespace whet
#endif
