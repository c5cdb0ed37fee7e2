#include "convolve/band/staged_fft.h"

#include <array>
#include <cmath>
#include <numbers>
#include <numeric>
#include <utility>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "convolve/band/staged_fft.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "convolve/band/complex-inl.h"
#include "simd/unrolled.h"

HWY_BEFORE_NAMESPACE();
namespace whet::band::HWY_NAMESPACE {
namespace {

template <std::size_t kRadix>
using Parts = std::array<Vector, kRadix>;

// The short transforms. swapped(v) * turn is v times i, with the transform's sign.
HWY_INLINE Parts<2> butterfly(const Parts<2>& x, Vector /*turn*/) { return {x[0] + x[1], x[0] - x[1]}; }

HWY_INLINE Parts<3> butterfly(const Parts<3>& x, Vector turn) {
  const Vector sum = x[1] + x[2];
  const Vector even = hn::NegMulAdd(sum, hn::Set(kD, 0.5F), x[0]);
  const Vector odd = swapped(x[1] - x[2]) * (turn * hn::Set(kD, std::numbers::sqrt3_v<float> / 2));
  return {x[0] + sum, even + odd, even - odd};
}

HWY_INLINE Parts<4> butterfly(const Parts<4>& x, Vector turn) {
  const Vector odd = swapped(x[1] - x[3]) * turn;
  return {(x[0] + x[2]) + (x[1] + x[3]), (x[0] - x[2]) + odd, (x[0] + x[2]) - (x[1] + x[3]), (x[0] - x[2]) - odd};
}

HWY_INLINE Parts<5> butterfly(const Parts<5>& x, Vector turn) {
  // Of one fifth and two fifths of a turn.
  const Vector cosine1 = hn::Set(kD, 0.309016994F);
  const Vector cosine2 = hn::Set(kD, -0.809016994F);
  const Vector sine1 = hn::Set(kD, 0.951056516F) * turn;
  const Vector sine2 = hn::Set(kD, 0.587785252F) * turn;
  const Vector sum1 = x[1] + x[4];
  const Vector sum2 = x[2] + x[3];
  const Vector difference1 = swapped(x[1] - x[4]);
  const Vector difference2 = swapped(x[2] - x[3]);
  const Vector even1 = hn::MulAdd(sum1, cosine1, hn::MulAdd(sum2, cosine2, x[0]));
  const Vector even2 = hn::MulAdd(sum1, cosine2, hn::MulAdd(sum2, cosine1, x[0]));
  const Vector odd1 = hn::MulAdd(difference2, sine2, difference1 * sine1);
  const Vector odd2 = hn::NegMulAdd(difference2, sine1, difference1 * sine2);
  return {x[0] + sum1 + sum2, even1 + odd1, even2 + odd2, even2 - odd2, even1 - odd1};
}

template <int kRadix>
void join_by(const Join& join, const float* in, float* out) {
  const Vector turn = conjugate(hn::Set(kD, static_cast<float>(-join.sign)));
  const float* twiddles = join.twiddles.data();
  // In floats.
  const std::ptrdiff_t span = 2 * join.span;
  const std::ptrdiff_t stride = 2 * (join.length / kRadix);
  using Factors = std::array<Factor, kRadix - 1>;
  const auto factors_at = [&](std::ptrdiff_t k) WHET_INLINE_LAMBDA {
    Factors factors;
    WHET_UNROLLED
    for (int part = 1; part < kRadix; ++part)
      factors[part - 1] = factor_of(hn::Load(kD, twiddles + (part - 1) * span + k));
    return factors;
  };
  const auto join_one = [&](const float* from, const Factors& factors, float* to) WHET_INLINE_LAMBDA {
    Parts<kRadix> parts;
    parts[0] = hn::Load(kD, from);
    WHET_UNROLLED
    for (int part = 1; part < kRadix; ++part)
      parts[part] = times(hn::Load(kD, from + part * stride), factors[part - 1]);
    parts = butterfly(parts, turn);
    WHET_UNROLLED
    for (int part = 0; part < kRadix; ++part) hn::Store(parts[part], kD, to + part * span);
  };
  if (stride == span) {
    for (std::ptrdiff_t k = 0; k < span; k += kFloats) join_one(in + k, factors_at(k), out + k);
    return;
  }
  // Every group has the same twiddles, so they are taken apart once and stay in registers.
  for (std::ptrdiff_t k = 0; k < span; k += kFloats) {
    const Factors factors = factors_at(k);
    for (std::ptrdiff_t group = 0; group < stride; group += span)
      join_one(in + group + k, factors, out + group * kRadix + k);
  }
}

void join_parts(const Join& join, const float* in, float* out) {
  constexpr std::array kByRadix{join_by<2>, join_by<3>, join_by<4>, join_by<5>};
  kByRadix[join.radix - 2](join, in, out);
}

void product(const float* in, const float* factors, int floats, float* out) {
  int i = 0;
  for (; i + kFloats <= floats; i += kFloats)
    hn::Store(times(hn::Load(kD, in + i), factor_of(hn::Load(kD, factors + i))), kD, out + i);
  for (; i < floats; i += 2) {
    const float real = in[i] * factors[i] - in[i + 1] * factors[i + 1];
    out[i + 1] = in[i] * factors[i + 1] + in[i + 1] * factors[i];
    out[i] = real;
  }
}

}  // namespace
}  // namespace whet::band::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace whet::band {
namespace {

HWY_EXPORT(join_parts);
HWY_EXPORT(product);

// A part is a whole number of the widest vectors, and at most the length where FFTW is quickest.
constexpr int kShortestPart = 8;
constexpr int kLongestPart = 32;
constexpr std::array kRadices{4, 2, 3, 5};

Join make_join(int length, int sign, int radix, int span) {
  Join join{.length = length, .sign = sign, .radix = radix, .span = span};
  for (int part = 1; part < radix; ++part) {
    for (int k = 0; k < span; ++k) {
      const double angle = sign * 2 * std::numbers::pi * part * k / (span * radix);
      join.twiddles.push_back(static_cast<float>(std::cos(angle)));
      join.twiddles.push_back(static_cast<float>(std::sin(angle)));
    }
  }
  return join;
}

}  // namespace

bool StagedFft::splits(int length) {
  if (length % kShortestPart != 0) return false;
  for (const int radix : kRadices) {
    while (length % radix == 0) length /= radix;
  }
  return length == 1;
}

StagedFft::StagedFft(int length, int sign) {
  int span = splits(length) ? std::gcd(length, kLongestPart) : length;
  parts_ = FftPlan::complex(span, sign, length / span);
  for (const int radix : kRadices) {
    for (; length / span % radix == 0; span *= radix) joins_.push_back(make_join(length, sign, radix, span));
  }
}

void StagedFft::run(float* in, float* out) const {
  parts_.execute(in, out);
  float* current = out;
  float* spare = in;
  for (const Join& join : joins_) {
    // The last join writes the places that it reads, so it may work in place.
    HWY_DYNAMIC_DISPATCH(join_parts)(join, current, &join == &joins_.back() ? out : spare);
    std::swap(current, spare);
  }
}

void multiply(const float* in, const AlignedVector<float>& factors, float* out) {
  HWY_DYNAMIC_DISPATCH(product)(in, factors.data(), static_cast<int>(factors.size()), out);
}

}  // namespace whet::band
#endif
