// The vertical half of the Walsh–Hadamard shrinker, on one vector of columns as its rows go by. Each kernel's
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

// The vectors in all of one column's lines: the first kernel's, the recurrence's and the butterflies'.
constexpr int delay_vectors(int size) {
  int count = size - 1 + size / 2 * std::countr_zero(static_cast<unsigned>(size));
  for (int v = 1; v < size; ++v) count += gray_step(v - 1, v, size).prefix;
  return count;
}

// Replaces a row of responses across with the change to the row that lies kSize − 1 above it.
template <int kSize>
HWY_INLINE void shrink_column(float* values, const WalshShrinker::Weights* weights, Vector<float> threshold,
                              Vector<float> one, DelayLines lines) {
  constexpr int kLevels = std::countr_zero(static_cast<unsigned>(kSize));
  auto response = load_as<float>(values);
#pragma GCC unroll 4
  for (int level = 0; level < kLevels; ++level) response += lines.delayed(response, 1 << level);

  std::array<Vector<float>, kSize> changes{};  // by α-index
#pragma GCC unroll 16
  for (int v = 0; v < kSize; ++v) {
    if (v > 0) {
      const GrayStep step = gray_step(v - 1, v, kSize);
      float* slot = lines.take(step.prefix);
      const auto next = load_as<float>(slot) - response;
      store(step.to_plus ? hn::NegMulAdd(response, one, next) : hn::NegMulAdd(next, one, response), slot);
      response = next;
    }
    const auto noise = hn::Clamp(response, hn::Neg(threshold), threshold);
    changes[alpha_index(v)] = hn::NegMulAdd(noise, splat(weights[v].cut), response * splat(weights[v].boost));
  }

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
