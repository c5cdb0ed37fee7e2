#include "convolve/gray_code/shrinker.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <span>

#include "convolve/gray_code/orders.h"
#include "core/parallel.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "convolve/gray_code/shrinker.cpp"
#include <hwy/cache_control.h>
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "convolve/gray_code/column-inl.h"

HWY_BEFORE_NAMESPACE();
namespace whet::HWY_NAMESPACE {
namespace {

using Floats = Vector<float>;
constexpr int kWidth = kLanes<float>;

// The picture is cut into strips, and a strip is walked down in blocks that stay in the cache.
// A strip's width is an even number of the widest vectors.
constexpr int strip_width(int size) { return size == 4 ? 480 : 256; }
constexpr int block_rows(int size) { return 2 * size; }
constexpr int kOverrun = 32;  // how far past a block its last row is read
constexpr int kStagger = 80;  // puts the blocks of different frames in different cache sets

// A large volume outgrows the nearer caches, and is read in no order that the processor could foresee.
// Each row fetches kShare floats of the next column's delay lines.
template <int kFrames, int kShare>
HWY_INLINE void prefetch_next_column(const float* values, int pitch, const float* delays, int row) {
  constexpr int kLine = kVectorBytes / sizeof(float);
  WHET_UNROLLED
  for (int w = 0; w < kFrames; ++w) hwy::Prefetch(values + w * pitch + kLine);
  WHET_UNROLLED
  for (int at = 0; at < kShare; at += kLine) hwy::Prefetch(delays + row * kShare + at);
}

// The blocks of further kernels in time lie `pitch` apart.
template <int kSize, int kFrames>
void shrink_block(float* block, int stride, int pitch, const WalshShrinker::Plan& plan, int alpha, float* delays) {
  constexpr int kRows = block_rows(kSize);
  constexpr int kDelays = delay_vectors(kSize, kFrames);
  // Local copies, which no store can alias, may stay in registers.
  std::array<WalshShrinker::Weights, kSize> weights;
  std::copy_n(&plan.weights[alpha * kSize], kSize, weights.begin());
  const ShrinkTerms terms{.weights = weights.data(),
                          .threshold = splat(plan.threshold),
                          .first_threshold = splat(alpha == 0 ? 0 : plan.threshold),
                          .one = splat(plan.one)};
  for (int x = 0; x < stride; x += kWidth, delays += kDelays * kWidth) {
    if constexpr (kSize == 4 && kFrames == 1) {
      std::array<float, kDelays * kWidth> held;
#pragma GCC unroll 16
      for (int line = 0; line < kDelays; ++line) store(load_as<float>(delays + line * kWidth), &held[line * kWidth]);
#pragma GCC unroll 16
      for (int row = 0; row < kRows; ++row)
        shrink_column<kSize, kFrames>(block + row * stride + x, pitch, terms, {held.data(), row});
#pragma GCC unroll 16
      for (int line = 0; line < kDelays; ++line) store(load_as<float>(&held[line * kWidth]), delays + line * kWidth);
    } else if constexpr (kSize == 4) {
      // No delay is longer than two rows, so in a pair of rows every slot's place is a constant.
      for (float* pair = block + x; pair < block + kRows * stride; pair += 2 * stride) {
        shrink_column<kSize, kFrames>(pair, pitch, terms, {delays, 0});
        shrink_column<kSize, kFrames>(pair + stride, pitch, terms, {delays, 1});
      }
    } else {
      for (int row = 0; row < kRows; ++row) {
        float* values = block + row * stride + x;
        if constexpr (kFrames > 2) {
          prefetch_next_column<kFrames, kDelays * kWidth / kRows>(values, pitch, delays + kDelays * kWidth, row);
        }
        shrink_column<kSize, kFrames>(values, pitch, terms, {delays, row});
      }
    }
  }
}

// By the logarithm of the number of frames.
template <int kSize>
constexpr std::array kShrinkBlock{shrink_block<kSize, 1>, shrink_block<kSize, 2>, shrink_block<kSize, 4>,
                                  shrink_block<kSize, 8>};

template <int kFrames>
void project_block_in_time(float* block, int length, int pitch, float quantum) {
  const Floats rounder = splat(kRoundingOffset * quantum);
  for (int x = 0; x < length; x += kWidth) project_in_time<kFrames>(block + x, pitch, rounder);
}

// Across, the recurrence would be serial. A tree of butterflies gives all the kernels at the same two additions
// each, and vectorises. It treats a block as one long row; what crosses a row's end lands in the margin.
class Strip {
 public:
  Strip(const WalshShrinker::Plan& plan, int left, int width, WalshShrinker::Scratch& scratch)
      : plan_(plan),
        reach_(plan.size - 1),
        rows_(block_rows(plan.size)),
        left_(left),
        width_(width),
        stride_(round_up(width + 2 * reach_, kWidth)),
        length_(stride_ * rows_),
        frame_pitch_(plan.size * (length_ + kOverrun) + kStagger),
        delay_floats_(delay_vectors(plan.size, plan.frames) * stride_),
        scratch_(scratch) {
    scratch.blocks.assign(static_cast<std::size_t>(plan.frames) * frame_pitch_, 0);
    scratch.delays.assign(static_cast<std::size_t>(plan.size) * delay_floats_, 0);
  }

  template <typename Sample>
  void run(std::span<const Plane> recent, Plane& out, int top, int bottom) {
    const Plane& in = recent.front();
    for (int first = top - reach_; first < bottom + reach_; first += rows_) {
      for (int row = 0; row < rows_; ++row) {
        const int y = mirrored(first + row, in.height());
        const int ahead = mirrored(first + row + rows_, in.height());
        prefetch(out.row<Sample>(std::clamp(first + row, top, bottom - 1)));
        for (int frame = 0; frame < plan_.frames; ++frame) {
          prefetch(recent[frame].row<Sample>(ahead));
          read_row(recent[frame].row<Sample>(y), in.width(), block(0, frame) + row * stride_);
        }
      }
      if (plan_.frames > 1) project_over_frames();
      for (int w = 0; w < plan_.frames; ++w) project_across(w);
      shrink_down();
      reconstruct_across();
      for (int y = std::max(top, first - reach_); y < std::min(bottom, first - reach_ + rows_); ++y) {
        write_row(in.row<Sample>(y) + left_, (y - first + reach_) * stride_, in.format().max_value(),
                  out.row<Sample>(y) + left_);
      }
    }
  }

 private:
  float* block(int alpha, int frame = 0) const {
    return scratch_.blocks.data() + frame * frame_pitch_ + alpha * (length_ + kOverrun);
  }

  // A strip's rows lie too far apart for the processor to foresee.
  template <typename Sample>
  HWY_INLINE void prefetch(const Sample* row) const {
    for (int x = 0; x < width_; x += kVectorBytes / sizeof(Sample)) hwy::Prefetch(row + left_ + x);
  }

  template <typename Sample>
  void read_row(const Sample* samples, int picture_width, float* row) const {
    const int start = left_ - reach_;
    const int inside_from = std::max(0, -start);
    const int inside_to = std::min(width_ + 2 * reach_, picture_width - start);
    for (int x = inside_from; x < inside_to; x += kWidth) store(load_as<float>(samples + start + x), row + x);
    for (int x = 0; x < inside_from; ++x) row[x] = samples[mirrored(start + x, picture_width)];
    for (int x = inside_to; x < width_ + 2 * reach_; ++x) row[x] = samples[mirrored(start + x, picture_width)];
  }

  void project_over_frames() const {
    const auto project = plan_.frames == 2   ? project_block_in_time<2>
                         : plan_.frames == 4 ? project_block_in_time<4>
                                             : project_block_in_time<8>;
    project(block(0), length_, frame_pitch_, plan_.quantum);
  }

  // `w` is the sequency in time.
  void project_across(int w) const {
    const int length = length_;
    // The first two steps share a pass, which saves a third of their stores.
    const int quarter = plan_.size / 4;
    const std::array blocks{block(0, w), block(1, w), block(2, w), block(3, w)};
    for (int x = 0; x < length; x += kWidth) {
      const auto at = [&](int quarters)
                          WHET_INLINE_LAMBDA { return load_as<float>(blocks[0] + x + quarters * quarter); };
      const Floats a = at(0), b = at(1), c = at(2), d = at(3);
      store((a + c) + (b + d), blocks[0] + x);
      store((a - c) + (b - d), blocks[1] + x);
      store((a + c) - (b + d), blocks[2] + x);
      store((a - c) - (b - d), blocks[3] + x);
    }
    for (int count = 4; count < plan_.size; count *= 2) {
      const int shift = plan_.size / (2 * count);
      for (int alpha = 0; alpha < count; ++alpha) {
        float* plus = block(alpha, w);
        float* minus = block(alpha + count, w);
        for (int x = 0; x < length; x += kWidth) {
          const Floats first = load_as<float>(plus + x);
          const Floats second = load_as<float>(plus + x + shift);
          store(first + second, plus + x);
          store(first - second, minus + x);
        }
      }
    }
  }

  void shrink_down() const {
    const auto& by_frames = plan_.size == 4 ? kShrinkBlock<4> : plan_.size == 8 ? kShrinkBlock<8> : kShrinkBlock<16>;
    const auto shrink_at_size = by_frames.at(std::countr_zero(static_cast<unsigned>(plan_.frames)));
    for (int alpha = 0; alpha < plan_.size; ++alpha) {
      const auto weights = std::span(plan_.weights).subspan(alpha * plan_.size, plan_.size);
      if (std::ranges::all_of(weights, [](const WalshShrinker::Weights& kernel) { return kernel.cut == 0; })) {
        std::fill_n(block(alpha), length_, 0.0F);
      } else {
        shrink_at_size(block(alpha), stride_, frame_pitch_, plan_, alpha,
                       scratch_.delays.data() + alpha * delay_floats_);
      }
    }
  }

  // The transpose of one step of project_across.
  static HWY_INLINE Floats merged(const float* plus, const float* minus, int shift) {
    return load_as<float>(plus + shift) + load_as<float>(minus + shift) +
           (load_as<float>(plus) - load_as<float>(minus));
  }

  // All steps but the last, which write_row takes.
  void reconstruct_across() const {
    const int length = length_;
    for (int count = plan_.size / 2; count > 1; count /= 2) {
      const int shift = plan_.size / (2 * count);
      for (int alpha = 0; alpha < count; ++alpha) {
        float* plus = block(alpha);
        const float* minus = block(alpha + count);
        for (int x = 0; x < length; x += kWidth) store(merged(plus + x, minus + x, shift), plus + x);
      }
    }
  }

  template <typename Sample>
  void write_row(const Sample* samples, int offset, int white, Sample* out) const {
    const float* plus = block(0) + offset;
    const float* minus = block(1) + offset;
    const int shift = plan_.size / 2;
    const auto change_at = [&](int x) WHET_INLINE_LAMBDA {
      return rounded_product(merged(plus + x, minus + x, shift), splat(1.0F));
    };
    const int width = width_;
    for (int x = 0; x < width; x += 2 * kWidth)
      add_changes(samples + x, change_at(x), change_at(x + kWidth), white, out + x);
  }

  const WalshShrinker::Plan& plan_;
  int reach_;
  int rows_;  // of a block
  int left_;
  int width_;
  int stride_;        // of a block, with the margin
  int length_;        // of a block
  int frame_pitch_;   // from the blocks of one frame to those of the next
  int delay_floats_;  // for one kernel across
  WalshShrinker::Scratch& scratch_;
};

void shrink_band(const WalshShrinker::Plan& plan, std::span<const Plane> recent, Plane& out, int top, int bottom,
                 WalshShrinker::Scratch& scratch) {
  const int width = strip_width(plan.size);
  for (int left = 0; left < out.width(); left += width) {
    Strip strip(plan, left, std::min(width, out.width() - left), scratch);
    if (out.depth() > 8) {
      strip.run<std::uint16_t>(recent, out, top, bottom);
    } else {
      strip.run<std::uint8_t>(recent, out, top, bottom);
    }
  }
}

}  // namespace
}  // namespace whet::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace whet {

HWY_EXPORT(shrink_band);

void WalshShrinker::prepare(const WalshSettings& settings, const PlaneFormat& format) {
  const int size = settings.size;
  const int frames = settings.frames;
  // Kernels of ±1 are `norm` times the orthonormal ones, both ways, and size² windows are averaged.
  const double norm = size * std::sqrt(frames);
  const double averaging = std::pow(size, -4) / frames;
  const double quantum = std::ldexp(size * size * frames, format.depth - std::numeric_limits<float>::digits);
  plan_ = {.size = size,
           .frames = frames,
           .quantum = static_cast<float>(std::max(1.0, quantum)),
           .threshold = static_cast<float>(settings.threshold * format.scale() * norm),
           .weights = std::vector<Weights>(static_cast<std::size_t>(size) * size)};
  const std::vector<Sequency> snake = sequency_snake(size, size);
  // Over several frames a window's mean is treated too, as far as it changes in time.
  for (int index = frames > 1 ? 0 : 1; index < std::min(settings.kernels, size * size); ++index) {
    const auto [u, v] = snake[index];
    const double boost = settings.gain * std::min(1.0, std::hypot(u, v) / (size / 2.0));
    plan_.weights[alpha_index(u) * size + v] = {.boost = static_cast<float>(boost * averaging),
                                                .cut = static_cast<float>((1 + boost) * averaging)};
  }
}

void WalshShrinker::run(std::span<const Plane> recent, Plane& out) {
  parallel_rows(RowBands(out.height(), plan_.size), scratch_, [&](int top, int bottom, Scratch& scratch) {
    HWY_DYNAMIC_DISPATCH(shrink_band)(plan_, recent, out, top, bottom, scratch);
  });
}

}  // namespace whet
#endif
