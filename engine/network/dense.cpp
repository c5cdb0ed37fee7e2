#include "network/dense.h"

#include <algorithm>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "network/dense.cpp"
#include <hwy/foreach_target.h>
// The order matters: foreach_target.h comes before any header that uses vectors.
#include "simd/lanes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace whet::network::HWY_NAMESPACE {

using namespace whet::HWY_NAMESPACE;

void apply_dense(const Dense& layer, const PaddedGrid<float>& in, PaddedGrid<float>& out) {
  constexpr int kTogether = 4;  // to hide the latency of a multiply-add
  for (int output = 0; output < layer.outputs; ++output) {
    const float* weights = layer.weights.data() + output * layer.inputs;
    for (int x = 0; x < in.width(); x += kTogether * kLanes<float>) {
      std::array<Vector<float>, kTogether> sums;
      WHET_UNROLLED
      for (auto& sum : sums) sum = splat(layer.biases[output]);
      const float* values = in.row(0) + x;
      for (int input = 0; input < layer.inputs; ++input, values += in.stride()) {
        WHET_UNROLLED
        for (int at = 0; at < kTogether; ++at) {
          sums[at] = hn::MulAdd(load_as<float>(values + at * kLanes<float>), splat(weights[input]), sums[at]);
        }
      }
      WHET_UNROLLED
      for (int at = 0; at < kTogether; ++at) {
        const int first = x + at * kLanes<float>;
        const auto kept = hn::FirstN(Tag<float>(), std::max(in.width() - first, 0));
        store(hn::IfThenElseZero(kept, layer.rectified ? hn::Max(sums[at], splat(0.0F)) : sums[at]),
              out.row(output) + first);
      }
    }
  }
}

}  // namespace whet::network::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace whet::network {

HWY_EXPORT(apply_dense);

void apply(const Perceptron& layers, const PaddedGrid<float>& in, std::array<PaddedGrid<float>, 2>& scratch,
           PaddedGrid<float>& out) {
  const PaddedGrid<float>* from = &in;
  for (std::size_t index = 0; index < layers.size(); ++index) {
    PaddedGrid<float>& to = index + 1 == layers.size() ? out : scratch.at(index % 2);
    to.resize(in.width(), std::max(to.height(), layers[index].outputs), 0);
    HWY_DYNAMIC_DISPATCH(apply_dense)(layers[index], *from, to);
    from = &to;
  }
}

}  // namespace whet::network
#endif
