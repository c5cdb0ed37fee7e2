#include "temporal/mismatch.h"

#include <algorithm>
#include <iterator>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "temporal/mismatch.cpp"
#include <hwy/foreach_target.h>
// The order matters: foreach_target.h comes before any header that uses vectors.
#include "simd/fixed_point-inl.h"

HWY_BEFORE_NAMESPACE();
namespace whet::temporal::HWY_NAMESPACE {

using namespace fixed_point::HWY_NAMESPACE;

namespace {

// Samples are taken in eighths of a level, so that their squares can be summed.
constexpr int kDropped = kFractionBits - 3;
constexpr float kSquareUnit = 1.0F / 64;

// Of the samples in each of a vector's worth of cells.
struct Moments {
  Vector<float> mean_square, squared_mean;
};

template <typename Read>
HWY_INLINE Moments moments_of(const Read& read) {
  const Tag<std::int32_t> d;
  std::array<Vector<std::int32_t>, 2> sums, squares;
  WHET_UNROLLED
  for (int half = 0; half < 2; ++half) {
    Words columns = words(0);
    squares[half] = hn::Zero(d);
    WHET_UNROLLED
    for (int y = 0; y < kCell; ++y) {
      const Words values = hn::ShiftRight<kDropped>(read(half * kWordLanes, y));
      columns += values;
      squares[half] += pair_products(values, values);
    }
    sums[half] = pair_products(columns, words(1));
  }
  const auto mean = [&](const auto& halves) WHET_INLINE_LAMBDA {
    const auto total = hn::ConcatEven(d, halves[1], halves[0]) + hn::ConcatOdd(d, halves[1], halves[0]);
    return hn::ConvertTo(Tag<float>(), total) * splat(1.0F / (kCell * kCell));
  };
  return {mean(squares) * splat(kSquareUnit), mean(sums) * mean(sums) * splat(kSquareUnit)};
}

}  // namespace

void measure_row(const Picture& frame, const Picture& prediction, int cell_row, bool with_contrast,
                 CellStatistics& cells) {
  const std::ptrdiff_t stride = frame.luma().stride(), chroma_stride = frame.planes[1].stride();
  for (int x = 0, end = cells.contrast.width(); x < end; x += kLanes<float>) {
    const std::int16_t* now = frame.luma().row(cell_row * kCell) + x * kCell;
    const std::int16_t* before = prediction.luma().row(cell_row * kCell) + x * kCell;
    const Moments change = moments_of([&](int dx, int dy) WHET_INLINE_LAMBDA {
      return load(now + dy * stride + dx) - load(before + dy * stride + dx);
    });
    const auto chroma_change = [&](int plane) WHET_INLINE_LAMBDA {
      const std::int16_t* a = frame.planes[plane].row(2 * cell_row) + 2 * x;
      const std::int16_t* b = prediction.planes[plane].row(2 * cell_row) + 2 * x;
      return pair_products(load(a) - load(b), words(1)) +
             pair_products(load(a + chroma_stride) - load(b + chroma_stride), words(1));
    };
    store(change.mean_square, cells.mismatch[0].row(cell_row) + x);
    store(change.squared_mean, cells.mismatch[1].row(cell_row) + x);
    store(squared_length(chroma_change(1), chroma_change(2)) * splat(0.5F / (16 * kLevel * kLevel)),
          cells.mismatch[2].row(cell_row) + x);
    if (!with_contrast) continue;
    const Moments own = moments_of([&](int dx, int dy) WHET_INLINE_LAMBDA { return load(now + dy * stride + dx); });
    store(own.mean_square - own.squared_mean, cells.contrast.row(cell_row) + x);
  }
  for (PaddedGrid<float>& kind : cells.mismatch) kind.extend_row(cell_row);
}

}  // namespace whet::temporal::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace whet::temporal {

HWY_EXPORT(measure_row);

void CellStatistics::resize(const Picture& picture) {
  const int across = picture.luma().width() / kCell, down = picture.luma().height() / kCell;
  for (PaddedGrid<float>& kind : mismatch) kind.resize(across, down, 1);
  contrast.resize(across, down, 0);
}

void measure_cells(const Picture& frame, const Picture& prediction, int cell_row, bool with_contrast,
                   CellStatistics& cells) {
  HWY_DYNAMIC_DISPATCH(measure_row)(frame, prediction, cell_row, with_contrast, cells);
}

int NoiseProfile::shade_of(int sample) {
  // Noise changes fastest among the darkest levels.
  constexpr std::array<int, kShades - 1> kLimits{32, 56, 96, 160, 224};
  return static_cast<int>(std::ranges::upper_bound(kLimits, (sample + kMidGrey) / kLevel) - kLimits.begin());
}

template <typename Value>
std::optional<float> NoiseProfile::low_quantile(std::optional<int> shade, Value value) {
  constexpr std::size_t kFewestOfShade = 12;
  values_.clear();
  for (const BlockStatistics& block : telling_) {
    if (shade.value_or(block.brightness) == block.brightness) values_.push_back(value(block));
  }
  if (values_.size() < (shade ? kFewestOfShade : 1)) return std::nullopt;
  const auto quantile = values_.begin() + std::ssize(values_) * 3 / 10;
  std::ranges::nth_element(values_, quantile);
  return *quantile;
}

void NoiseProfile::update(std::span<const BlockStatistics> blocks, int across, int spacing) {
  // Bars, masks and burnt-out areas have no noise, and say nothing of the rest.
  constexpr float kBlank = 0.02F;
  telling_.clear();
  for (int first = 0; first < std::ssize(blocks); first += across * spacing) {
    std::ranges::copy_if(blocks.subspan(first, across), std::back_inserter(telling_),
                         [](const BlockStatistics& block) { return block.contrast > kBlank; });
  }

  // A codec's errors change only where the picture does, and so escape the quantile.
  constexpr Mismatch kFloor{0.4F, 0.05F, 0.2F};
  // A cut, or motion that cannot be followed, must not pass for noise. Noise shows within a frame, and grows slowly.
  const float most = 2.5F * low_quantile({}, [](const auto& block) { return block.contrast; }).value_or(0);
  // Frames that show different things tell nothing. They differ by far more than that, or in coarser shapes than any
  // heavy noise has.
  constexpr float kHeavyNoise = 50;
  const float fine = low_quantile({}, [](const auto& block) { return block.mismatch[0]; }).value_or(0);
  const float coarse = low_quantile({}, [](const auto& block) { return block.mismatch[1]; }).value_or(0);
  if (fine > std::max(2 * most, kHeavyNoise) || coarse > std::max(fine / 4, kHeavyNoise)) telling_.clear();
  Mismatch remembered{};
  for (int kind = 0; kind < kMismatchKinds; ++kind) {
    const auto of_kind = [kind](const BlockStatistics& block) { return block.mismatch.at(kind); };
    float noise = std::min(low_quantile({}, of_kind).value_or(0), kind == 0 ? most : overall_[0]);
    if (remembered_) noise = std::min(noise, 2 * remembered_->at(kind));
    overall_.at(kind) = noise;
    remembered.at(kind) = std::max(noise + kFloor.at(kind), remembered_ ? 0.8F * remembered_->at(kind) : 0);
    for (int shade = 0; shade < kShades; ++shade) {
      const float own = low_quantile(shade, of_kind).value_or(noise);
      constexpr float kSlightest = 1e-4F;
      powers_.at(shade).at(kind) = std::clamp(own, noise / 2, 3.5F * noise);
      const float power = powers_.at(shade).at(kind) + kFloor.at(kind);
      precisions_.at(shade).at(kind) = 1 / (limit_ ? std::min(power, *limit_ * *limit_ + kSlightest) : power);
    }
  }
  newest_ = remembered;
}

}  // namespace whet::temporal
#endif
