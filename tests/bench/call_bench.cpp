// The delay that Whet adds to a call: from a camera's frame being ready to its hand-over to the reader's device.
// `of_a_frame_%` is the median as a share of one frame's time, and `worst_%` the 95th percentile likewise.
// `of_a_core_%` is the processor time of all threads, as a share of the time by the clock.
#include <benchmark/benchmark.h>

#include <algorithm>
#include <ctime>
#include <semaphore>

#include "bench/measure.h"
#include "core/error.h"
#include "core/steady_time.h"
#include "devices/virtual_camera/virtual_camera.h"
#include "pipeline/job_renderer.h"
#include "support/frames.h"

namespace whet::bench {
namespace {

constexpr int kRate = 30;

// It copies each picture, as a device does.
class Stopwatch final : public Outlet {
 public:
  explicit Stopwatch(std::function<void()> sent) : sent_(std::move(sent)) {}

  std::string name() const override { return "stopwatch"; }
  // At so slow a rate, no repeat is taken for a new frame.
  OutletMode start(const OutletMode& wanted) override { return {wanted.width, wanted.height, {1, 3600}}; }
  void send(std::span<const std::uint8_t> picture) override {
    copy_.assign(picture.begin(), picture.end());
    sent_();
  }

 private:
  std::function<void()> sent_;
  std::vector<std::uint8_t> copy_;
};

void call_delay(benchmark::State& state, const char* chain) {
  const auto height = static_cast<int>(state.range(0));
  const int width = height * 16 / 9;
  const std::vector<Plane> scenes = make_frames(width, height, 4);
  Frame frame = test::painted_frame(Channels::kYuv, {width, height}, [](int, int, int) { return 128; });
  frame.time_base = {1, kRate};

  const ExportJob job{.chain = parse_chain(chain), .backend = Backend::kCpu};
  JobRenderer renderer(job, Pacer({.kind = SourceKind::kCamera, .frame_rate = {kRate}}));
  std::vector<double> delays;
  std::binary_semaphore sent(0);
  VirtualCamera camera(std::make_unique<Stopwatch>([&] {
                         delays.push_back(steady_seconds() - frame.captured);
                         sent.release();
                       }),
                       [](const std::string& message) { throw Error("{}", message); });
  const double began = steady_seconds();
  const std::clock_t spent = std::clock();
  for ([[maybe_unused]] const auto step : state) {
    std::this_thread::sleep_until(steady_moment(frame.captured + 1.0 / kRate));
    frame.planes[0] = scenes[++frame.timestamp % scenes.size()];
    frame.captured = steady_seconds();
    camera.write(renderer.render(frame, {}));
    sent.acquire();
  }
  state.counters["of_a_core_%"] =
      100 * static_cast<double>(std::clock() - spent) / CLOCKS_PER_SEC / (steady_seconds() - began);
  std::ranges::sort(delays);
  state.counters["ms"] = 1e3 * delays[delays.size() / 2];
  state.counters["of_a_frame_%"] = 100 * kRate * delays[delays.size() / 2];
  state.counters["worst_%"] = 100 * kRate * delays[delays.size() * 95 / 100];
}

void at_call_sizes(benchmark::internal::Benchmark* benchmark) {
  benchmark->ArgName("height")->Arg(720)->Arg(1080)->Iterations(5 * kRate)->Unit(benchmark::kMillisecond);
}

BENCHMARK_CAPTURE(call_delay, , "none")->Name("call/none")->Apply(at_call_sizes);
BENCHMARK_CAPTURE(call_delay, , "um")->Name("call/um")->Apply(at_call_sizes);
BENCHMARK_CAPTURE(call_delay, , "restore")->Name("call/auto")->Apply(at_call_sizes);
BENCHMARK_CAPTURE(call_delay, , "restore=effort=fast")->Name("call/fast")->Apply(at_call_sizes);

}  // namespace
}  // namespace whet::bench
