// The two papers in three dimensions. `times_2d` is the cost over N frames as a multiple of that over one.
// Porikli: the saving over direct convolution is smaller than in two dimensions, and the same at any size.
// Ben-Artzi, Hel-Or and Hel-Or: a kernel costs the same in any dimension.
#include <benchmark/benchmark.h>

#include <algorithm>
#include <array>
#include <ctime>
#include <functional>
#include <limits>

#include "bench/direct_convolution.h"
#include "bench/measure.h"
#include "convolve/gray_code/shrinker.h"
#include "convolve/reshuffle/link_sets.h"
#include "convolve/reshuffle/quantise.h"
#include "convolve/reshuffle/reshuffler.h"
#include "core/parallel.h"
#include "support/pictures.h"

namespace whet::bench {
namespace {

constexpr PlaneFormat kFormat{1920, 1080};

std::span<const Plane> recent() {
  static const std::vector<Plane> planes = make_frames(kFormat.width, kFormat.height, kMaxKernelFrames);
  return planes;
}

// Each one's least processor time, in seconds. They take turns, so that a busy spell slows both alike.
std::array<double, 2> best_times(benchmark::State& state, const std::array<std::function<void()>, 2>& rivals) {
  set_thread_count(1);
  std::array<double, 2> best{};
  best.fill(std::numeric_limits<double>::infinity());
  for ([[maybe_unused]] const auto step : state) {
    for (std::size_t i = 0; i < rivals.size(); ++i) {
      const std::clock_t began = std::clock();
      rivals.at(i)();
      best.at(i) = std::min(best.at(i), static_cast<double>(std::clock() - began) / CLOCKS_PER_SEC);
    }
  }
  state.counters["ms"] = 1e3 * best[0];
  return best;
}

// The filter's own defaults.
struct Design {
  KernelShape shape = KernelShape::kGaussian;
  int levels = 16;

  Kernel kernel(int size, int frames) const {
    return quantised(spread_over_frames(shaped_kernel(shape, size, size / 6.0), frames), levels);
  }
};

std::function<void()> reshuffling(const Kernel& kernel, const ReshuffleOptions& options, Plane& out) {
  Reshuffler reshuffler;
  reshuffler.prepare(kernel, {}, kFormat.depth, options);
  return [reshuffler, &out]() mutable { reshuffler.run(recent(), out); };
}

int size_of(const benchmark::State& state) { return static_cast<int>(state.range(0)); }
int frames_of(const benchmark::State& state) { return static_cast<int>(state.range(1)); }

void reshuffle_cost(benchmark::State& state, const Design& design, const ReshuffleOptions& options) {
  Plane out(kFormat);
  const auto [volume, flat] =
      best_times(state, {reshuffling(design.kernel(size_of(state), frames_of(state)), options, out),
                         reshuffling(design.kernel(size_of(state), 1), options, out)});
  state.counters["times_2d"] = volume / flat;
}

void reshuffle_claim(benchmark::State& state, const ReshuffleOptions& options) {
  const Kernel kernel = Design().kernel(size_of(state), frames_of(state));
  Plane out(kFormat);
  Plane expected(kFormat);
  const auto [reshuffled, direct] =
      best_times(state, {reshuffling(kernel, options, out), [&] { correlate_directly(kernel, recent(), expected); }});
  if (!test::planes_agree(out, expected, 1)) state.SkipWithError("it differs from direct convolution");
  state.counters["of_direct_%"] = 100 * reshuffled / direct;
  state.counters["predicted_%"] = 100 - redundancy_of(kernel).predicted_saving_percent();
}

void gray_code_cost(benchmark::State& state) {
  Plane out(kFormat);
  const auto shrinking = [&](int frames) -> std::function<void()> {
    WalshShrinker shrinker;
    shrinker.prepare({.size = size_of(state), .threshold = 4, .frames = frames}, kFormat);
    return [shrinker, &out]() mutable { shrinker.run(recent(), out); };
  };
  const auto [volume, flat] = best_times(state, {shrinking(frames_of(state)), shrinking(1)});
  const double projections = 1.0 * kFormat.width * kFormat.height * size_of(state) * size_of(state);
  state.counters["times_2d"] = volume / flat;
  state.counters["ns_a_kernel"] = 1e9 * volume / (projections * frames_of(state));
  state.counters["ns_a_kernel_2d"] = 1e9 * flat / projections;
}

void in_turns(benchmark::internal::Benchmark* benchmark) {
  benchmark->ArgNames({"size", "frames"})->Iterations(9)->Unit(benchmark::kMillisecond);
}

void for_cost(benchmark::internal::Benchmark* benchmark) {
  benchmark->ArgsProduct({{3, 9, 21}, {2, 4, 9}})->Apply(in_turns);
}

void for_claim(benchmark::internal::Benchmark* benchmark) {
  benchmark->Args({9, 1})->Args({9, 9})->Args({21, 1})->Args({21, 9})->Apply(in_turns);
}

BENCHMARK_CAPTURE(reshuffle_cost, , {}, {})->Name("volume/reshuffle_cost/output")->Apply(for_cost);
BENCHMARK_CAPTURE(reshuffle_cost, , {.shape = KernelShape::kDisk}, {})
    ->Name("volume/reshuffle_cost/disk")
    ->Apply(for_cost);
BENCHMARK_CAPTURE(reshuffle_cost, , {.levels = 0}, {})->Name("volume/reshuffle_cost/exact")->Apply(for_cost);
BENCHMARK_CAPTURE(reshuffle_cost, , {}, {.access = ReshuffleAccess::kSingleInput})
    ->Name("volume/reshuffle_cost/input")
    ->Apply(for_cost);
BENCHMARK_CAPTURE(reshuffle_claim, , {.narrow_lanes = false, .sum_runs = false})
    ->Name("volume/reshuffle_claim/published_output")
    ->Apply(for_claim);
BENCHMARK_CAPTURE(reshuffle_claim, , {})->Name("volume/reshuffle_claim/whet_output")->Apply(for_claim);
BENCHMARK(gray_code_cost)->Name("volume/gray_code")->ArgsProduct({{4, 8, 16}, {2, 4, 8}})->Apply(in_turns);

}  // namespace
}  // namespace whet::bench
