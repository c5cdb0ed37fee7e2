// A frame's samples in fixed point. Highway includes this file once for each instruction set.
#if defined(WHET_TEMPORAL_ROW_READER_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef WHET_TEMPORAL_ROW_READER_INL_H
#undef WHET_TEMPORAL_ROW_READER_INL_H
#else
#define WHET_TEMPORAL_ROW_READER_INL_H
#endif

#include <algorithm>

#include "simd/fixed_point-inl.h"
#include "temporal/picture.h"

HWY_BEFORE_NAMESPACE();
namespace whet::temporal::HWY_NAMESPACE {

using namespace fixed_point::HWY_NAMESPACE;

// BT.601, at full range.
inline constexpr double kRedInLuma = 0.299;
inline constexpr double kBlueInLuma = 0.114;
inline constexpr double kBlueFromU = 2 * (1 - kBlueInLuma);
inline constexpr double kRedFromV = 2 * (1 - kRedInLuma);

// Past a plane's last row, that row repeats.
template <typename Sample>
class RowReader {
 public:
  RowReader(const Plane& plane, int y)
      : row_(plane.row<Sample>(std::min(y, plane.height() - 1))),
        last_(plane.width() - 1),
        depth_(plane.depth()),
        white_(plane.format().max_value()) {}

  HWY_INLINE Words operator()(int x) const {
    if constexpr (sizeof(Sample) == 1) {
      return hn::ShiftLeft<kFractionBits>(load_as<std::int16_t>(row_ + x)) - words(kMidGrey);
    } else {
      const auto samples = hn::Min(load_as<std::uint16_t>(row_ + x), splat<std::uint16_t>(white_));
      const auto top_bits = hn::ShiftRight<8 - kFractionBits>(hn::ShiftLeftSame(samples, 16 - depth_));
      return hn::BitCast(kWords, top_bits) - words(kMidGrey);
    }
  }

  // The means of the pairs from 2x on. The last sample of an odd row stands alone.
  HWY_INLINE Words pairs(int x) const {
    const Words low = (*this)(2 * x);
    const Words high = (*this)(std::min(2 * x + kWordLanes, last_));
    const Words even = hn::ConcatEven(kWords, high, low);
    const auto paired = hn::FirstN(kWords, std::clamp((last_ + 1) / 2 - x, 0, kWordLanes));
    return midpoint(even, hn::IfThenElse(paired, hn::ConcatOdd(kWords, high, low), even));
  }

 private:
  const Sample* row_;
  int last_;
  int depth_;
  int white_;
};

HWY_INLINE Words luma_of(Words red, Words green, Words blue) {
  return green + times(red - green, kRedInLuma) + times(blue - green, kBlueInLuma);
}

}  // namespace whet::temporal::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
