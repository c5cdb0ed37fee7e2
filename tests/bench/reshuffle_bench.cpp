// Porikli's Table 2: what reshuffling saves over direct convolution, for five 21x21 kernels. The paper finds 40%.
#include <benchmark/benchmark.h>

#include "bench/direct_convolution.h"
#include "bench/measure.h"
#include "convolve/reshuffle/link_sets.h"
#include "convolve/reshuffle/quantise.h"
#include "convolve/reshuffle/reshuffler.h"
#include "core/parallel.h"
#include "support/pictures.h"

namespace whet::bench {
namespace {

const Plane& frame() {
  static const Plane plane = make_frames(1920, 1080, 1).front();
  return plane;
}

Kernel kernel_of(benchmark::State& state) {
  state.SetLabel(std::string(kKernelShapeNames.at(state.range(0))));
  return quantised(shaped_kernel(static_cast<KernelShape>(state.range(0)), 21, 3.5), 8);
}

void direct(benchmark::State& state) {
  const Kernel kernel = kernel_of(state);
  Plane out(frame().format());
  for ([[maybe_unused]] const auto step : state) correlate_directly(kernel, {&frame(), 1}, out);
}

void reshuffle(benchmark::State& state, const ReshuffleOptions& options) {
  set_thread_count(1);
  const Kernel kernel = kernel_of(state);
  Reshuffler reshuffler;
  reshuffler.prepare(kernel, {}, frame().depth(), options);
  Plane out(frame().format());
  for ([[maybe_unused]] const auto step : state) reshuffler.run({&frame(), 1}, out);

  Plane expected(frame().format());
  correlate_directly(kernel, {&frame(), 1}, expected);
  if (!test::planes_agree(out, expected, 1)) state.SkipWithError("it differs from direct convolution");
  state.counters["additions"] = reshuffler.plan().additions();
  state.counters["predicted_saving_%"] = redundancy_of(kernel).predicted_saving_percent();
}

void every_shape(benchmark::internal::Benchmark* benchmark) {
  benchmark->DenseRange(0, kKernelShapeNames.size() - 1)->Unit(benchmark::kMillisecond);
}

constexpr auto kInput = ReshuffleAccess::kSingleInput;
BENCHMARK(direct)->Name("reshuffle/direct")->Apply(every_shape);
BENCHMARK_CAPTURE(reshuffle, published_input, {.access = kInput, .sum_runs = false})->Apply(every_shape);
BENCHMARK_CAPTURE(reshuffle, published_output, {.narrow_lanes = false, .sum_runs = false})->Apply(every_shape);
BENCHMARK_CAPTURE(reshuffle, narrow_lanes, {.sum_runs = false})->Apply(every_shape);
BENCHMARK_CAPTURE(reshuffle, whet_input, {.access = kInput})->Apply(every_shape);
BENCHMARK_CAPTURE(reshuffle, whet_output, {})->Apply(every_shape);

}  // namespace
}  // namespace whet::bench
