#include "convolve/band/band_kernels.h"

#include <algorithm>
#include <array>
#include <numbers>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "convolve/band/band_kernels.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "convolve/band/complex-inl.h"
#include "simd/rounding-inl.h"
#include "simd/transpose-inl.h"

HWY_BEFORE_NAMESPACE();
namespace whet::band::HWY_NAMESPACE {
namespace {

using whet::HWY_NAMESPACE::nearest_int;
using whet::HWY_NAMESPACE::transpose;
using Integers = hn::RebindToSigned<Floats>;
using Pairs = hn::Repartition<double, Floats>;  // moves complex numbers whole

static_assert(kComplex <= kSpare);
// How many columns ahead to prefetch. They are too far apart for the processor to do it.
constexpr int kLookAhead = 16;

HWY_INLINE Vector backwards(Vector v) { return hn::BitCast(kD, hn::Reverse(Pairs(), hn::BitCast(Pairs(), v))); }

// Elements size - k, size - k - 1 and so on.
HWY_INLINE Vector load_mirror(const float* line, int size, int k) {
  return backwards(hn::LoadU(kD, line + 2 * (size - k - kComplex + 1)));
}
HWY_INLINE void store_mirror(Vector v, float* line, int size, int k) {
  hn::StoreU(backwards(v), kD, line + 2 * (size - k - kComplex + 1));
}

// A spectrum is periodic, so element `size` stands for element 0.
HWY_INLINE void wrap(float* line, int size) { std::copy_n(line, 2, line + 2 * size); }

struct Twiddle {
  HWY_INLINE Twiddle(const Axis& axis, int k)
      : cosine(hn::Load(kD, &axis.cosine[2 * k])), sine(hn::Load(kD, &axis.sine[2 * k])) {}

  HWY_INLINE Vector times(Vector v) const { return hn::MulAdd(swapped(v), sine, v * cosine); }
  HWY_INLINE Vector conjugate_times(Vector v) const { return hn::NegMulAdd(swapped(v), sine, v * cosine); }

  Vector cosine;
  Vector sine;
};

using Square = std::array<Vector, kComplex>;

template <typename Sample>
void fold(const Sample* real, const Sample* imaginary, int width, float* out) {
  const auto load = [](const Sample* samples) HWY_ATTR {
    return hn::ConvertTo(kD, hn::PromoteTo(Integers(), hn::LoadU(hn::Rebind<Sample, Floats>(), samples)));
  };
  int x = 0;
  for (; x + kFloats <= width; x += kFloats) {
    const Vector a = load(real + x);
    const Vector b = load(imaginary + x);
    hn::Store(hn::OddEven(hn::DupEven(b), a), kD, out + x);
    store_mirror(hn::OddEven(b, hn::DupOdd(a)), out, width - 1, x / 2);
  }
  for (; x < width; ++x) {
    out[2 * folded_position(x, width)] = real[x];
    out[2 * folded_position(x, width) + 1] = imaginary[x];
  }
}

template <typename Sample>
void unfold(const float* in, const PlaneFormat& format, Sample* real, Sample* imaginary) {
  const hn::Rebind<Sample, Floats> narrow;
  const Vector white = hn::Set(kD, static_cast<float>(format.max_value()));
  const int width = format.width;
  for (int x = 0; x < width; x += kFloats) {
    const Vector even = hn::Clamp(hn::Load(kD, in + x), hn::Zero(kD), white);
    const Vector odd = hn::Clamp(load_mirror(in, width - 1, x / 2), hn::Zero(kD), white);
    hn::StoreU(hn::DemoteTo(narrow, nearest_int(hn::OddEven(odd, hn::DupOdd(even)))), narrow, imaginary + x);
    hn::StoreU(hn::DemoteTo(narrow, nearest_int(hn::OddEven(hn::DupEven(odd), even))), narrow, real + x);
  }
}

void fold_any(const Plane& in, int real_row, int imaginary_row, float* out) {
  if (in.depth() > 8) {
    fold(in.row<std::uint16_t>(real_row), in.row<std::uint16_t>(imaginary_row), in.width(), out);
  } else {
    fold(in.row<std::uint8_t>(real_row), in.row<std::uint8_t>(imaginary_row), in.width(), out);
  }
}

void unfold_any(const float* in, Plane& out, int real_row, int imaginary_row) {
  if (out.depth() > 8) {
    unfold(in, out.format(), out.row<std::uint16_t>(real_row), out.row<std::uint16_t>(imaginary_row));
  } else {
    unfold(in, out.format(), out.row<std::uint8_t>(real_row), out.row<std::uint8_t>(imaginary_row));
  }
}

HWY_INLINE void prefetch_columns(const Axis& across, Lines columns, int k) {
  if (k + kLookAhead >= across.pairs) return;
#pragma GCC unroll 8
  for (int i = 0; i < kComplex; ++i) {
    for (int row = 0; row < kBlockRows; row += kSpare) __builtin_prefetch(columns[k + kLookAhead + i] + 2 * row);
  }
}

void to_columns(const Axis& across, Lines spectra, Lines columns) {
  const int size = across.size;
  for (int line = 0; line < kBlockRows / 2; ++line) wrap(spectra[line], size);
  for (int k = 0; k < across.pairs; k += kComplex) {
    prefetch_columns(across, columns, k);
    const Twiddle twiddle(across, k);
    for (int row = 0; row < kBlockRows; row += kComplex) {
      Square square;
#pragma GCC unroll 4
      for (int i = 0; i < kComplex; i += 2) {
        const float* spectrum = spectra[(row + i) / 2];
        const Vector ahead = hn::Load(kD, spectrum + 2 * k);
        const Vector mirror = conjugate(load_mirror(spectrum, size, k));
        square[i] = twiddle.times(ahead + mirror);
        square[i + 1] = twiddle.times(conjugate(swapped(ahead - mirror)));
      }
      transpose(Pairs(), square);
#pragma GCC unroll 8
      for (int i = 0; i < kComplex; ++i) hn::Store(square[i], kD, columns[k + i] + 2 * row);
    }
  }
}

void to_spectra(const Axis& across, Lines columns, Lines spectra) {
  const int size = across.size;
  for (int k = 0; k < across.pairs; k += kComplex) {
    prefetch_columns(across, columns, k);
    const Twiddle twiddle(across, k);
    for (int row = 0; row < kBlockRows; row += kComplex) {
      Square square;
#pragma GCC unroll 8
      for (int i = 0; i < kComplex; ++i) square[i] = hn::Load(kD, columns[k + i] + 2 * row);
      transpose(Pairs(), square);
#pragma GCC unroll 4
      for (int i = 0; i < kComplex; i += 2) {
        float* spectrum = spectra[(row + i) / 2];
        const Vector real = twiddle.conjugate_times(square[i]);
        const Vector imaginary = times_i(twiddle.conjugate_times(square[i + 1]));
        hn::Store(real + imaginary, kD, spectrum + 2 * k);
        store_mirror(conjugate(real - imaginary), spectrum, size, k);
      }
    }
  }
}

void weigh(const BandCurve& band, const Axis& across, const Axis& down, int column, float* spectrum, float* weighed,
           const float* next_column) {
  const BandCurve curve = band;  // a copy, which the stores cannot alias
  const int size = down.size;
  const Vector scale = hn::Set(kD, static_cast<float>(0.25 / across.size / size));
  const Vector gain = scale * hn::Set(kD, curve.gain);
  const auto ratio = [&](Vector rho_squared) HWY_ATTR {
    return hn::Clamp(rho_squared * hn::Set(kD, curve.inverse_centre), hn::Set(kD, curve.least_ratio),
                     hn::Set(kD, curve.greatest_ratio));
  };
  // The curve as a high pass times a low pass, which takes one division. Far above its edge, the high pass is 1.
  const Vector inverse_skirt = hn::Set(kD, 1 / curve.skirt);
  const auto response = [&](Vector power) HWY_ATTR {
    const Vector rise = hn::Min(power * inverse_skirt, hn::Set(kD, 1e9F));
    const Vector fall = hn::MulAdd(power, hn::Set(kD, curve.skirt), hn::Set(kD, 1));
    return hn::MulAdd(hn::Sqrt(rise / hn::MulAdd(rise, fall, fall)), gain, scale);
  };
  // The real parts belong to this column's frequency, and the imaginary parts to its mirror's.
  const Vector horizontal =
      hn::OddEven(hn::Set(kD, across.falling[2 * column]), hn::Set(kD, across.rising[2 * column]));

  wrap(spectrum, size);
  for (int k = 0; k < down.pairs; k += kComplex) {
    __builtin_prefetch(next_column + 2 * k);
    __builtin_prefetch(next_column + 2 * std::max(size - k - 1, 0));
    const Vector low_ratio = ratio(horizontal + hn::Load(kD, &down.rising[2 * k]));
    const Vector high_ratio = ratio(swapped(horizontal) + hn::Load(kD, &down.falling[2 * k]));
    Vector low_power = low_ratio;
    Vector high_power = high_ratio;
    for (int i = 1; i < curve.order; ++i) {
      low_power *= low_ratio;
      high_power *= high_ratio;
    }
    const Twiddle twiddle(down, k);
    const Vector ahead = twiddle.times(hn::Load(kD, spectrum + 2 * k));
    const Vector mirror = twiddle.conjugate_times(load_mirror(spectrum, size, k));
    const Vector low = (ahead + mirror) * response(low_power);    // X[k]
    const Vector high = (ahead - mirror) * response(high_power);  // -i X[size - k]
    hn::Store(twiddle.conjugate_times(low + high), kD, weighed + 2 * k);
    store_mirror(twiddle.times(low - high), weighed, size, k);
  }
}

}  // namespace
}  // namespace whet::band::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace whet::band {

HWY_EXPORT(fold_any);
HWY_EXPORT(unfold_any);
HWY_EXPORT(to_columns);
HWY_EXPORT(to_spectra);
HWY_EXPORT(weigh);

Axis::Axis(int samples) : size(samples), pairs(round_up(samples / 2 + 1, kSpare)) {
  for (int k = 0; k < pairs; ++k) {
    const double frequency = static_cast<double>(k) / size;
    const double angle = frequency * std::numbers::pi / 2;
    cosine.insert(cosine.end(), 2, static_cast<float>(std::cos(angle)));
    sine.push_back(static_cast<float>(std::sin(angle)));
    sine.push_back(-sine.back());
    rising.insert(rising.end(), 2, static_cast<float>(frequency * frequency));
    falling.insert(falling.end(), 2, static_cast<float>((1 - frequency) * (1 - frequency)));
  }
}

void fold_rows(const Plane& in, int real_row, int imaginary_row, float* out) {
  HWY_DYNAMIC_DISPATCH(fold_any)(in, real_row, imaginary_row, out);
}

void unfold_rows(const float* in, Plane& out, int real_row, int imaginary_row) {
  HWY_DYNAMIC_DISPATCH(unfold_any)(in, out, real_row, imaginary_row);
}

void spectra_to_columns(const Axis& across, Lines spectra, Lines columns) {
  HWY_DYNAMIC_DISPATCH(to_columns)(across, spectra, columns);
}

void columns_to_spectra(const Axis& across, Lines columns, Lines spectra) {
  HWY_DYNAMIC_DISPATCH(to_spectra)(across, columns, spectra);
}

void weigh_spectrum(const BandCurve& curve, const Axis& across, const Axis& down, int column, float* spectrum,
                    float* weighed, const float* next_column) {
  HWY_DYNAMIC_DISPATCH(weigh)(curve, across, down, column, spectrum, weighed, next_column);
}

}  // namespace whet::band
#endif
