// An 8-point DCT in each lane, and its windowed inverse. Highway includes this file once for each instruction set.
#if defined(WHET_RESTORE_DCT_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef WHET_RESTORE_DCT_INL_H
#undef WHET_RESTORE_DCT_INL_H
#else
#define WHET_RESTORE_DCT_INL_H
#endif

#include "restore/lanes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace whet::restore::HWY_NAMESPACE {

// cos(k pi / 16) / 2
inline constexpr std::array kCosine{0.5F,        0.49039264F, 0.46193977F, 0.41573481F,
                                    0.35355339F, 0.27778512F, 0.19134172F, 0.09754516F};
// The odd half of the DCT, which is its own inverse.
inline constexpr std::array<std::array<float, 4>, 4> kOdd{{{kCosine[1], kCosine[3], kCosine[5], kCosine[7]},
                                                           {kCosine[3], -kCosine[7], -kCosine[1], -kCosine[5]},
                                                           {kCosine[5], -kCosine[1], kCosine[7], kCosine[3]},
                                                           {kCosine[7], -kCosine[5], kCosine[3], -kCosine[1]}}};
// Half of sin^2((k + 1/2) pi / 8), which sums to 1 where two blocks overlap.
inline constexpr std::array kWindow{0.03806023F, 0.30865828F, 0.69134172F, 0.96193977F};

HWY_INLINE Vector odd_sum(int row, float scale, Vector a, Vector b, Vector c, Vector d) {
  const auto weight = [=](int column) WHET_INLINE_LAMBDA { return all(scale * kOdd[row][column]); };
  return hn::MulAdd(d, weight(3), hn::MulAdd(c, weight(2), hn::MulAdd(b, weight(1), a * weight(0))));
}

// The orthonormal DCT-II of read(0) to read(7), given to write(index, value) once all are read. Passing arrays
// instead makes GCC copy them through memory, which doubles the time.
template <typename Read, typename Write>
HWY_INLINE void dct(const Read& read, const Write& write) {
  const Vector x0 = read(0), x1 = read(1), x2 = read(2), x3 = read(3);
  const Vector x4 = read(4), x5 = read(5), x6 = read(6), x7 = read(7);
  const Vector outer = (x0 + x7) + (x3 + x4);
  const Vector inner = (x1 + x6) + (x2 + x5);
  const Vector outer_step = (x0 + x7) - (x3 + x4);
  const Vector inner_step = (x1 + x6) - (x2 + x5);
  write(0, (outer + inner) * all(kCosine[4]));
  write(2, hn::MulAdd(outer_step, all(kCosine[2]), inner_step * all(kCosine[6])));
  write(4, (outer - inner) * all(kCosine[4]));
  write(6, hn::NegMulAdd(inner_step, all(kCosine[2]), outer_step * all(kCosine[6])));
  WHET_UNROLLED
  for (int at = 0; at < 4; ++at) write(2 * at + 1, odd_sum(at, 1, x0 - x7, x1 - x6, x2 - x5, x3 - x4));
}

// Calls write(index, early, late) with outputs `index` and `index` + 4, for each index below 4.
template <typename Read, typename Write>
HWY_INLINE void windowed_inverse_dct(const Read& read, const Write& write) {
  const Vector c0 = read(0), c1 = read(1), c2 = read(2), c3 = read(3);
  const Vector c4 = read(4), c5 = read(5), c6 = read(6), c7 = read(7);
  // The even half is in units of kCosine[4], which the window's constants make good.
  const Vector outer_step = hn::MulAdd(c2, all(kCosine[2] / kCosine[4]), c6 * all(kCosine[6] / kCosine[4]));
  const Vector inner_step = hn::NegMulAdd(c6, all(kCosine[2] / kCosine[4]), c2 * all(kCosine[6] / kCosine[4]));
  const auto write_mirrored = [&](int at, Vector even, Vector other_even) WHET_INLINE_LAMBDA {
    const int other = 3 - at;
    const Vector odd = odd_sum(at, kWindow[at], c1, c3, c5, c7);
    const Vector other_odd = odd_sum(other, kWindow[other], c1, c3, c5, c7);
    const Vector scale = all(kWindow[at] * kCosine[4]);
    const Vector other_scale = all(kWindow[other] * kCosine[4]);
    write(at, hn::MulAdd(even, scale, odd), hn::MulSub(other_even, other_scale, other_odd));
    write(other, hn::MulAdd(other_even, other_scale, other_odd), hn::MulSub(even, scale, odd));
  };
  write_mirrored(0, (c0 + c4) + outer_step, (c0 + c4) - outer_step);
  write_mirrored(1, (c0 - c4) + inner_step, (c0 - c4) - inner_step);
}

}  // namespace whet::restore::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
