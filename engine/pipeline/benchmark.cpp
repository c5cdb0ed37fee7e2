#include "pipeline/benchmark.h"

#include <algorithm>
#include <array>
#include <utility>

#include "backends/start.h"
#include "core/error.h"
#include "draw/demo/scene.h"
#include "filters/chain_runner.h"
#include "filters/registry.h"

namespace whet {
namespace {

struct Contender {
  Backend backend = Backend::kCpu;
  Backends started;
};

std::vector<Contender> contenders(const BenchmarkJob& job) {
  if (job.backend != Backend::kAuto) return {{job.backend, start_backends(job.backend)}};
  std::vector<Contender> found;
  for (const BackendStatus& status : probe_backends()) {
    if (status.backend == Backend::kAuto) continue;
    Backends started = status.available ? start_backends(status.backend) : Backends();
    if (status.available && !started.emulated) {
      found.push_back({status.backend, std::move(started)});
    } else if (job.explain) {
      job.explain(fmt::format("{} is left out: {}", name_of(status.backend), status.detail));
    }
  }
  return found;
}

bool runs_a_part(Backend backend, const Chain& chain) {
  return backend == Backend::kCpu || std::ranges::any_of(chain, [&](const Stage& stage) {
           return !stage.bypassed && std::ranges::count(backends_of(*stage.filter), backend) > 0;
         });
}

// There and back again, so that it can go round without a cut.
std::vector<Frame> moving_scene(FrameSize size) {
  const DemoScene scene;
  ChainRunner scaler(parse_chain(fmt::format("scale=width={}:height={}", size.width, size.height)));
  const auto frame = [&](int number) { return scaler.run(scene.draw(number)); };
  const Frame middle = frame(1);
  return {frame(0), middle, frame(2), middle};
}

double median_seconds(ChainRunner& runner, const std::vector<Frame>& frames, const BenchmarkJob& job) {
  constexpr std::size_t kUntimed = 2;  // the first makes plans, and the second the buffers for earlier frames
  constexpr std::size_t kFewest = 3;
  constexpr std::size_t kMost = 100;
  constexpr double kEnoughSeconds = 0.3;
  std::vector<double> times;
  double spent = 0;
  for (std::size_t i = 0; times.size() < kFewest || (spent < kEnoughSeconds && times.size() < kMost); ++i) {
    if (job.stop.stop_requested()) throw Cancelled();
    const double began = job.clock();
    runner.run(frames[i % frames.size()]);
    const double taken = job.clock() - began;
    if (i >= kUntimed) spent += times.emplace_back(taken);
  }
  const auto median = times.begin() + std::ssize(times) / 2;
  std::ranges::nth_element(times, median);
  return *median;
}

}  // namespace

std::vector<Chain> chains_of_every_filter() {
  // At their defaults, crop and scale change nothing, nor does light on a well-lit scene.
  constexpr std::array<std::string_view, 6> kExamples{
      "restore=effort=fast",          "restore=effort=best", "upscale=factor=1.5:effort=fast",
      "light=exposure=1:shadows=0.5", "crop=x=16:y=16",      "scale=factor=1.5"};
  std::vector<Chain> chains;
  for (const FilterSpec& spec : all_filters()) {
    const std::size_t before = chains.size();
    for (const std::string_view example : kExamples) {
      if (Chain chain = parse_chain(example); chain.front().filter == &spec) chains.push_back(std::move(chain));
    }
    if (chains.size() == before) chains.push_back({Stage(spec)});
  }
  return chains;
}

void run_benchmark(const BenchmarkJob& job, const std::function<void(const BenchmarkResult&)>& deliver) {
  const std::vector<Contender> all = contenders(job);
  for (const FrameSize& size : job.sizes) {
    const std::vector<Frame> frames = moving_scene(size);
    for (const Chain& chain : job.chains) {
      for (const Contender& contender : all) {
        if (!runs_a_part(contender.backend, chain)) continue;
        BenchmarkResult result{.chain = chain, .backend = contender.backend, .size = size};
        try {
          ChainRunner runner(chain, contender.started);
          result.seconds = median_seconds(runner, frames, job);
          result.detail = runner.describe_backend();
        } catch (const Cancelled&) {
          throw;
        } catch (const Error& error) {
          result.detail = error.what();
        }
        deliver(result);
      }
    }
  }
}

}  // namespace whet
