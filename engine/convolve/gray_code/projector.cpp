#include "convolve/gray_code/projector.h"

#include <algorithm>
#include <array>
#include <span>
#include <utility>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "convolve/gray_code/projector.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "simd/row_sums-inl.h"

HWY_BEFORE_NAMESPACE();
namespace whet::HWY_NAMESPACE {
namespace {

using std::int32_t;
using Whole = Vector<int32_t>;
constexpr int kWidth = kLanes<int32_t>;

HWY_INLINE Whole load(const int32_t* source) { return load_as<int32_t>(source); }

template <typename Sample>
void sum_windows_of(const Plane& picture, int window_width, int window_height, int32_t* columns, Responses& out) {
  const int width = picture.width();
  std::fill_n(columns, round_up(width, kWidth), 0);
  for (int y = 0; y < picture.height(); ++y) {
    const Sample* entering = picture.row<Sample>(y);
    const Sample* leaving = picture.row<Sample>(std::max(y - window_height, 0));
    const auto is_full = splat<int32_t>(y >= window_height ? -1 : 0);
    for (int x = 0; x < width; x += kWidth) {
      store(load(columns + x) + load_as<int32_t>(entering + x) - (load_as<int32_t>(leaving + x) & is_full),
            columns + x);
    }
    slide_window(columns - window_width + 1, out.writable_row(y), width, window_width, 0);
  }
}

void sum_windows(const Plane& picture, int width, int height, int32_t* columns, Responses& out) {
  (picture.depth() > 8 ? sum_windows_of<std::uint16_t> : sum_windows_of<std::uint8_t>)(picture, width, height, columns,
                                                                                       out);
}

// Any separable kernel, tap by tap.
void correlate(const Plane& picture, std::span<const int> across, std::span<const int> down, int32_t* columns,
               Responses& out) {
  for (int y = 0; y < picture.height(); ++y) {
    for (int x = 0; x < picture.width(); x += kWidth) {
      auto sum = splat<int32_t>(0);
      for (int back = 0; back < std::ssize(down) && back <= y; ++back) {
        const Whole samples = picture.depth() > 8 ? load_as<int32_t>(picture.row<std::uint16_t>(y - back) + x)
                                                  : load_as<int32_t>(picture.row<std::uint8_t>(y - back) + x);
        sum += samples * splat<int32_t>(down.rbegin()[back]);
      }
      store(sum, columns + x);
    }
    for (int x = 0; x < picture.width(); x += kWidth) {
      auto sum = splat<int32_t>(0);
      for (int back = 0; back < std::ssize(across); ++back) {
        sum += load(columns + x - back) * splat<int32_t>(across.rbegin()[back]);
      }
      store(sum, out.writable_row(y) + x);
    }
  }
}

// From the response to a kernel k, which is dx wide or dy high, to the response to [k, k] or [k, −k].
void double_kernel(const Responses& in, int dx, int dy, bool negated, Responses& out) {
  const int width = in.width();
  for (int y = 0; y < in.height(); ++y) {
    const int32_t* first = in.row(y - dy) - dx;
    const int32_t* second = in.row(y);
    int32_t* result = out.writable_row(y);
    for (int x = 0; x < width; x += kWidth) {
      store(negated ? load(first + x) - load(second + x) : load(first + x) + load(second + x), result + x);
    }
  }
}

// Corollary 3.7, for correlation: next(i) = ±(next(i − Δ) − last(i − Δ)) − last(i).
template <bool kToPlus>
HWY_INLINE Whole recurrence(Whole next_before, Whole last_before, Whole last) {
  return (kToPlus ? next_before - last_before : last_before - next_before) - last;
}

template <bool kToPlus>
void step_down(const Responses& last, int prefix, Responses& next) {
  const int width = last.width();
  for (int y = 0; y < last.height(); ++y) {
    const int32_t* next_before = next.row(y - prefix);
    const int32_t* last_before = last.row(y - prefix);
    const int32_t* here = last.row(y);
    int32_t* result = next.writable_row(y);
    for (int x = 0; x < width; x += kWidth) {
      store(recurrence<kToPlus>(load(next_before + x), load(last_before + x), load(here + x)), result + x);
    }
  }
}

// Along a row each result waits for an earlier one, so several rows advance together. Where the prefix is
// shorter than a vector, the lanes that wait for others in the same vector catch up by doubling.
template <bool kToPlus>
void step_across(const Responses& last, int prefix, Responses& next) {
  constexpr int kRowsTogether = 16;
  const Tag<int32_t> d;
  const auto known = hn::FirstN(d, std::min(prefix, kWidth));
  const auto lanes = hn::Iota(d, 0);
  const auto shifted = [&](Whole values, int shift) HWY_ATTR {
    const auto source = lanes - splat(shift);
    const auto moved = hn::TableLookupLanes(values, hn::IndicesFromVec(d, source & splat(kWidth - 1)));
    return hn::IfThenZeroElse(source < hn::Zero(d), moved);
  };
  const std::ptrdiff_t last_stride = last.stride();
  const std::ptrdiff_t next_stride = next.stride();
  for (int top = 0; top < last.height(); top += kRowsTogether) {
    const int rows = std::min(kRowsTogether, last.height() - top);
    for (int x = 0; x < last.width(); x += kWidth) {
      const int32_t* here = last.row(top) + x;
      int32_t* result = next.writable_row(top) + x;
      for (int row = 0; row < rows; ++row, here += last_stride, result += next_stride) {
        auto value =
            recurrence<kToPlus>(hn::IfThenElseZero(known, load(result - prefix)), load(here - prefix), load(here));
        if (prefix < kWidth) {
          value = kToPlus ? value + shifted(value, prefix) : value - shifted(value, prefix);
          for (int shift = 2 * prefix; shift < kWidth; shift *= 2) value += shifted(value, shift);
        }
        store(value, result);
      }
    }
  }
}

void take_step(const Responses& last, GrayStep step, bool across, Responses& next) {
  if (across) {
    (step.to_plus ? step_across<true> : step_across<false>)(last, step.prefix, next);
  } else {
    (step.to_plus ? step_down<true> : step_down<false>)(last, step.prefix, next);
  }
}

}  // namespace
}  // namespace whet::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace whet {
namespace {

bool is_box(const KernelFamily& family) {
  return std::ranges::all_of(family.seed, [](int tap) { return tap == 1; });
}

}  // namespace

HWY_EXPORT(sum_windows);
HWY_EXPORT(correlate);
HWY_EXPORT(double_kernel);
HWY_EXPORT(take_step);

void GrayCodeProjector::start(const Plane& picture, const KernelFamily& across, const KernelFamily& down) {
  picture_ = picture;
  across_ = across;
  down_ = down;
  last_.reset();
  seeded_ = false;
  fit(current_);
  fit(spare_);
}

const Responses& GrayCodeProjector::project(Sequency kernel) {
  if (last_ && alpha_related(*last_, kernel)) {
    const bool across = last_->u != kernel.u;
    const GrayStep step =
        across ? gray_step(last_->u, kernel.u, across_.size()) : gray_step(last_->v, kernel.v, down_.size());
    HWY_DYNAMIC_DISPATCH(take_step)(current_, step, across, spare_);
    std::swap(current_, spare_);
  } else if (kernel == Sequency{} && is_box(across_) && is_box(down_)) {
    sum_windows(across_.size(), down_.size(), current_);
  } else {
    project_from_seeds(kernel);
  }
  last_ = kernel;
  return current_;
}

void GrayCodeProjector::sum_windows(int width, int height, Responses& sums) {
  fit(sums);
  columns_.resize(picture_.width(), 1, width);
  HWY_DYNAMIC_DISPATCH(sum_windows)(picture_, width, height, columns_.writable_row(0), sums);
}

void GrayCodeProjector::project_from_seeds(Sequency kernel) {
  if (!std::exchange(seeded_, true)) {
    const int width = static_cast<int>(across_.seed.size());
    if (is_box(across_) && is_box(down_)) {
      sum_windows(width, static_cast<int>(down_.seed.size()), seed_responses_);
    } else {
      fit(seed_responses_);
      columns_.resize(picture_.width(), 1, width);
      HWY_DYNAMIC_DISPATCH(correlate)(picture_, across_.seed, down_.seed, columns_.writable_row(0), seed_responses_);
    }
  }
  const Responses* grown = &seed_responses_;
  const auto grow = [&](int dx, int dy, unsigned alpha) {
    HWY_DYNAMIC_DISPATCH(double_kernel)(*grown, dx, dy, (alpha & 1) != 0, spare_);
    std::swap(current_, spare_);
    grown = &current_;
  };
  for (int bit = 0; bit < across_.levels; ++bit) grow(across_.size() >> (bit + 1), 0, alpha_index(kernel.u) >> bit);
  for (int bit = 0; bit < down_.levels; ++bit) grow(0, down_.size() >> (bit + 1), alpha_index(kernel.v) >> bit);
  if (grown != &current_) current_ = *grown;
}

void GrayCodeProjector::fit(Responses& responses) const {
  responses.resize(picture_.width(), picture_.height(), across_.size() / 2);
}

}  // namespace whet
#endif
