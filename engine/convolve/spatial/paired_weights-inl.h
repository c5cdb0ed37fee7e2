// The measures of activity again, for 8-bit samples and small windows. Widening lanes in order costs shuffles, so
// these keep even and odd samples apart, each in the 32 bits that its pair already fills.
#if defined(WHET_CONVOLVE_PAIRED_WEIGHTS_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef WHET_CONVOLVE_PAIRED_WEIGHTS_INL_H
#undef WHET_CONVOLVE_PAIRED_WEIGHTS_INL_H
#else
#define WHET_CONVOLVE_PAIRED_WEIGHTS_INL_H
#endif

#include <algorithm>
#include <cstdint>

#include "convolve/spatial/weights-inl.h"

HWY_BEFORE_NAMESPACE();
namespace whet::HWY_NAMESPACE {

// The largest window whose sum fits in int16_t.
inline constexpr int kMaxPairedRadius = 5;

template <typename T>
struct Paired {
  Vector<T> even;
  Vector<T> odd;
};

HWY_INLINE Paired<std::int32_t> widened(Vector<std::int16_t> values) {
  const auto pairs = hn::BitCast(Tag<std::int32_t>(), values);
  return {hn::ShiftRight<16>(hn::ShiftLeft<16>(pairs)), hn::ShiftRight<16>(pairs)};
}

// a₀ b₀ a₂ b₂ …
HWY_INLINE Vector<std::int16_t> even_lanes_of(Vector<std::int16_t> a, Vector<std::int16_t> b) {
  return hn::OddEven(hn::BitCast(Tag<std::int16_t>(), hn::ShiftLeft<16>(hn::BitCast(Tag<std::uint32_t>(), b))), a);
}

// a₁ b₁ a₃ b₃ …
HWY_INLINE Vector<std::int16_t> odd_lanes_of(Vector<std::int16_t> a, Vector<std::int16_t> b) {
  return hn::OddEven(b, hn::BitCast(Tag<std::int16_t>(), hn::ShiftRight<16>(hn::BitCast(Tag<std::uint32_t>(), a))));
}

HWY_INLINE Paired<std::int32_t> widened_products(Vector<std::int16_t> a, Vector<std::int16_t> b) {
  const auto even = pair_products(a & hn::BitCast(Tag<std::int16_t>(), splat<std::int32_t>(0xFFFF)), b);
  return {even, pair_products(a, b) - even};
}

// The window's variance, times its area squared.
class PairedVariance {
 public:
  PairedVariance(const Plane& plane, const SpatialSettings& settings, int top, SpatialSharpener::Scratch& scratch)
      : plane_(plane),
        radius_(settings.radius),
        area_(static_cast<std::int16_t>(settings.window_area())),
        y_(top),
        even_(cleared(scratch.first)),
        odd_(cleared(scratch.second)),
        both_(cleared(scratch.third)) {
    for (int y = top - radius_ - 1; y < top + radius_; ++y) {
      add_to_columns([samples = row(y), area = area_](int x) WHET_INLINE_LAMBDA {
        const auto added = load_as<std::int16_t>(samples + x);
        return widened_products(added * splat(area), added);
      });
    }
  }

  double unit() const { return area_ * area_; }

  // Columns of squares, placed for the windows around samples 0 and 1.
  struct Row {
    const std::int32_t* pairs;     // the first of the whole pairs in the even window
    const std::int32_t* unpaired;  // the column that it has besides
    const std::int32_t* leaving;   // only in the even window
    const std::int32_t* entering;  // only in the odd one
    int pair_count;

    HWY_INLINE Paired<float> activity(int x, Vector<std::int16_t> sum) const {
      const int at = x >> 1;
      auto even = load_as<std::int32_t>(unpaired + at);
      for (int pair = 0; pair < pair_count; ++pair) even += load_as<std::int32_t>(pairs + at + pair);
      const auto odd = even + (load_as<std::int32_t>(entering + at) - load_as<std::int32_t>(leaving + at));
      const auto squared = widened_products(sum, sum);
      return {hn::ConvertTo(Tag<float>(), even - squared.even), hn::ConvertTo(Tag<float>(), odd - squared.odd)};
    }
  };

  Row next_row() {
    add_to_columns([entering = row(y_ + radius_), leaving = row(y_ - radius_ - 1), area = area_](int x)
                       WHET_INLINE_LAMBDA {
                         const auto added = load_as<std::int16_t>(entering + x);
                         const auto removed = load_as<std::int16_t>(leaving + x);
                         return widened_products((added - removed) * splat(area), added + removed);
                       });
    ++y_;
    const int last = plane_.width() - 1;
    for (int step = 1; step <= radius_; ++step) {
      copy_column(0, -step);
      copy_column(last, last + step);
    }
    return {.pairs = both_ - radius_ / 2,
            .unpaired = column(radius_ % 2 == 0 ? radius_ : -radius_),
            .leaving = column(-radius_),
            .entering = column(radius_ + 1),
            .pair_count = radius_};
  }

 private:
  const std::uint8_t* row(int y) const { return plane_.row<std::uint8_t>(std::clamp(y, 0, plane_.height() - 1)); }
  std::int32_t* column(int x) const { return ((x & 1) == 0 ? even_ : odd_) + (x >> 1); }

  std::int32_t* cleared(PaddedRow& storage) const {
    const int pairs = (plane_.width() + 1) / 2;
    auto* columns = storage.as<std::int32_t>(pairs);
    std::fill_n(columns - PaddedRow::kMargin, pairs + 2 * PaddedRow::kMargin, 0);
    return columns;
  }

  template <typename Change>
  HWY_INLINE void add_to_columns(Change change_at) {
    const int width = plane_.width();
    std::int32_t* evens = even_;
    std::int32_t* odds = odd_;
    std::int32_t* both = both_;
    for (int at = 0; 2 * at < width; at += kLanes<std::int32_t>) {
      const auto change = change_at(2 * at);
      const auto even = load_as<std::int32_t>(evens + at) + change.even;
      const auto odd = load_as<std::int32_t>(odds + at) + change.odd;
      store(even, evens + at);
      store(odd, odds + at);
      store(even + odd, both + at);
    }
  }

  void copy_column(int from, int to) {
    *column(to) = *column(from);
    // Unsigned, because a partner that is still to be copied holds anything.
    both_[to >> 1] = static_cast<std::int32_t>(static_cast<std::uint32_t>(even_[to >> 1]) +
                                               static_cast<std::uint32_t>(odd_[to >> 1]));
  }

  const Plane& plane_;
  int radius_;
  std::int16_t area_;
  int y_;
  std::int32_t* even_;  // squares summed down each column of the window, times its area
  std::int32_t* odd_;
  std::int32_t* both_;  // even_ + odd_
};

// The squared magnitude of the Sobel pair.
class PairedEdgeStrength {
 public:
  PairedEdgeStrength(const Plane& plane, const SpatialSettings& /*settings*/, int top,
                     SpatialSharpener::Scratch& scratch)
      : gradients_(plane, top, scratch) {}

  double unit() const { return gradients_.unit(); }

  struct Row {
    SobelGradients<std::uint8_t>::Row gradients;

    HWY_INLINE Paired<float> activity(int x, Vector<std::int16_t> /*sum*/) const {
      const auto across = gradients.across(x);
      const auto down = gradients.down(x);
      return {squared_length(even_lanes_of(across, down)), squared_length(odd_lanes_of(across, down))};
    }
  };

  Row next_row() { return {gradients_.next_row()}; }

 private:
  SobelGradients<std::uint8_t> gradients_;
};

}  // namespace whet::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
