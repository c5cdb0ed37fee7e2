#include "convolve/pyramid/blend.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "convolve/pyramid/blend.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "simd/lanes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace whet::HWY_NAMESPACE {
namespace {

template <typename Sample>
void blend_samples(const float* sums, const float* weights, PyramidTerms terms, const Sample* in, int width, int white,
                   Sample* out) {
  const Tag<float> d;
  const hn::Rebind<Sample, Tag<float>> narrow;
  for (int x = 0; x < width; x += kLanes<float>) {
    // Lanes past the picture may weigh nothing.
    const auto blurred = hn::Load(d, sums + x) / hn::Max(hn::Load(d, weights + x), hn::Set(d, 0.5F));
    const auto result =
        hn::MulAdd(blurred, hn::Set(d, terms.blurred), load_as<float>(in + x) * hn::Set(d, terms.picture));
    const auto code = nearest_int(hn::Clamp(result, hn::Zero(d), hn::Set(d, static_cast<float>(white))));
    hn::StoreU(hn::DemoteTo(narrow, code), narrow, out + x);
  }
}

void blend(const float* sums, const float* weights, const PyramidTerms& terms, const Plane& in, int x, int y, int width,
           Plane& out) {
  with_sample_type(in.depth(), [&]<typename Sample>(Sample) {
    blend_samples(sums, weights, terms, in.row<Sample>(y) + x, width, in.format().max_value(), out.row<Sample>(y) + x);
  });
}

}  // namespace
}  // namespace whet::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace whet {

HWY_EXPORT(blend);

void blend_row(const float* sums, const float* weights, const PyramidTerms& terms, const Plane& in, int x, int y,
               int width, Plane& out) {
  HWY_DYNAMIC_DISPATCH(blend)(sums, weights, terms, in, x, y, width, out);
}

}  // namespace whet
#endif
