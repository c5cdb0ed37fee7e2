// The pyramid paper's Table 1: its four variants against an exact FFT, at 4000x2500 with a spread of 12.5.
#include <benchmark/benchmark.h>

#include "bench/measure.h"
#include "bench/opencv_peers.h"
#include "core/parallel.h"
#include "support/filters.h"

namespace whet::bench {
namespace {

Contender variant(std::string_view chain) {
  return [=](const PlaneFormat& format) -> Work {
    const std::shared_ptr<Filter> filter = test::prepared(chain, format);
    return [filter](const Plane& in) { filter->run({.planes = {in}}, {}); };
  };
}

void pyramid(benchmark::State& state, const Contender& contender) {
  static const std::vector<Plane> frames = make_frames(4000, 2500, 1);
  set_thread_count(1);
  state.counters["peak_MB"] = peak_megabytes(contender, frames);
  const Work work = contender(frames[0].format());
  for ([[maybe_unused]] const auto step : state) work(frames[0]);
}

constexpr auto kUnit = benchmark::kMillisecond;
BENCHMARK_CAPTURE(pyramid, exact_fft, opencv_glare())->Unit(kUnit);
BENCHMARK_CAPTURE(pyramid, first_order, variant("pyramid=order=1:factor=off"))->Unit(kUnit);
BENCHMARK_CAPTURE(pyramid, first_order_factored, variant("pyramid=order=1:factor=on"))->Unit(kUnit);
BENCHMARK_CAPTURE(pyramid, second_order, variant("pyramid=order=2:factor=off"))->Unit(kUnit);
BENCHMARK_CAPTURE(pyramid, second_order_factored, variant("pyramid=order=2:factor=on"))->Unit(kUnit);

}  // namespace
}  // namespace whet::bench
