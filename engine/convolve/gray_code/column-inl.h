// The Walsh–Hadamard shrinker's work on one vector of columns, as its rows or its frames go by. Each kernel's
// response follows from the one before by the Gray-code recurrence. Responses are whole numbers that a float
// holds exactly, so the recurrence cannot drift. Changes are not, so they go back through butterflies.
#if defined(WHET_CONVOLVE_GRAY_CODE_COLUMN_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef WHET_CONVOLVE_GRAY_CODE_COLUMN_INL_H
#undef WHET_CONVOLVE_GRAY_CODE_COLUMN_INL_H
#else
#define WHET_CONVOLVE_GRAY_CODE_COLUMN_INL_H
#endif

#include <array>
#include <bit>

#include "convolve/gray_code/family.h"
#include "convolve/gray_code/shrinker.h"
#include "simd/lanes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace whet::HWY_NAMESPACE {

// What a column remembers of earlier rows: delay lines, one after another, each a power of two long.
class DelayLines {
 public:
  DelayLines(float* first, int row) : next_(first), row_(row) {}

  // The vector of the next line that was written `length` rows ago, and is to be written now.
  HWY_INLINE float* take(int length) {
    float* slot = next_ + (row_ & (length - 1)) * kLanes<float>;
    next_ += length * kLanes<float>;
    return slot;
  }

  HWY_INLINE Vector<float> delayed(Vector<float> value, int length) {
    float* slot = take(length);
    const auto old = load_as<float>(slot);
    store(value, slot);
    return old;
  }

 private:
  float* next_;
  int row_;
};

// The vectors in one column's lines for project_columns: the first kernel's and the recurrence's.
constexpr int projecting_delays(int size) {
  int count = size - 1;
  for (int v = 1; v < size; ++v) count += gray_step(v - 1, v, size).prefix;
  return count;
}

// The vectors in all the lines of shrink_column, which adds the butterflies'.
constexpr int delay_vectors(int size, int frames) {
  return frames * projecting_delays(size) + size / 2 * std::countr_zero(static_cast<unsigned>(size));
}

template <int kCount>
using Columns = std::array<Vector<float>, kCount>;

// Takes the next sample of each column, and calls use(sequency, responses) for each kernel that ends there.
template <int kSize, int kCount, typename Use>
HWY_INLINE void project_columns(Columns<kCount> responses, Vector<float> one, DelayLines& lines, const Use& use) {
  constexpr int kLevels = std::countr_zero(static_cast<unsigned>(kSize));
  WHET_UNROLLED
  for (int level = 0; level < kLevels; ++level) {
    WHET_UNROLLED
    for (int i = 0; i < kCount; ++i) responses[i] += lines.delayed(responses[i], 1 << level);
  }
  use(0, responses);
  WHET_UNROLLED
  for (int v = 1; v < kSize; ++v) {
    const GrayStep step = gray_step(v - 1, v, kSize);
    WHET_UNROLLED
    for (int i = 0; i < kCount; ++i) {
      float* slot = lines.take(step.prefix);
      const auto next = load_as<float>(slot) - responses[i];
      store(step.to_plus ? hn::NegMulAdd(responses[i], one, next) : hn::NegMulAdd(next, one, responses[i]), slot);
      responses[i] = next;
    }
    use(v, responses);
  }
}

// Replaces the samples of kFrames frames, which lie `pitch` apart, with their responses to the kernels in time. The
// recurrence starts afresh at the newest frame, so that nothing is kept from one picture to the next, and so that
// every kernel is positive there. Adding and removing `rounder` clears the bits that a window's sum has no room for.
template <int kFrames>
HWY_INLINE void project_in_time(float* values, int pitch, Vector<float> rounder) {
  constexpr int kDelays = projecting_delays(kFrames);
  std::array<float, kDelays * kLanes<float>> held;
  WHET_UNROLLED
  for (int line = 0; line < kDelays; ++line) store(splat(0.0F), &held[line * kLanes<float>]);
  WHET_UNROLLED
  for (int frame = 0; frame < kFrames; ++frame) {
    DelayLines lines(held.data(), frame);
    project_columns<kFrames, 1>({load_as<float>(values + frame * pitch)}, splat(1.0F), lines,
                                [&](int w, const Columns<1>& responses) WHET_INLINE_LAMBDA {
                                  if (frame == kFrames - 1)
                                    store((responses[0] + rounder) - rounder, values + w * pitch);
                                });
  }
}

struct ShrinkTerms {
  const WalshShrinker::Weights* weights;  // by sequency down
  Vector<float> threshold;
  Vector<float> first_threshold;  // for the first kernel down and in time, which may be the mean
  Vector<float> one;
};

// Replaces a row of responses across with the change to the row that lies kSize − 1 above it. Those to further
// kernels in time lie `pitch` apart. They all add to the newest frame with the same sign, so their changes are summed
// while they are still projections, and go back to the picture once for all.
template <int kSize, int kFrames>
HWY_INLINE void shrink_column(float* values, int pitch, const ShrinkTerms& terms, DelayLines lines) {
  constexpr int kLevels = std::countr_zero(static_cast<unsigned>(kSize));
  const auto one = terms.one;
  Columns<kFrames> across;
  WHET_UNROLLED
  for (int w = 0; w < kFrames; ++w) across[w] = load_as<float>(values + w * pitch);

  Columns<kSize> changes{};  // by α-index
  project_columns<kSize, kFrames>(across, one, lines, [&](int v, const Columns<kFrames>& responses) WHET_INLINE_LAMBDA {
    const auto limit = v == 0 && kFrames > 1 ? terms.first_threshold : terms.threshold;
    auto sum = responses[0];
    auto noise = hn::Clamp(sum, hn::Neg(limit), limit);
    WHET_UNROLLED
    for (int w = 1; w < kFrames; ++w) {
      sum += responses[w];
      noise += hn::Clamp(responses[w], hn::Neg(terms.threshold), terms.threshold);
    }
    changes[alpha_index(v)] = hn::NegMulAdd(noise, splat(terms.weights[v].cut), sum * splat(terms.weights[v].boost));
  });

#pragma GCC unroll 4
  for (int level = 0; level < kLevels; ++level) {
    const int half = kSize >> (level + 1);
#pragma GCC unroll 8
    for (int alpha = 0; alpha < half; ++alpha) {
      const auto plus = changes[alpha];
      const auto minus = changes[alpha + half];
      changes[alpha] = hn::MulAdd(plus, one, minus) + lines.delayed(hn::NegMulAdd(minus, one, plus), 1 << level);
    }
  }
  store(changes[0], values);
}

}  // namespace whet::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
