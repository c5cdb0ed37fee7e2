// The delay that Whet adds to a call: from an MJPEG camera's buffer being ready to its hand-over to the reader's
// device. `of_a_frame_%` is the median as a share of one frame's time, and `worst_%` the 95th percentile likewise.
// `of_a_core_%` is the processor time of all threads, as a share of the time by the clock.
#include <benchmark/benchmark.h>

#include <algorithm>
#include <cmath>
#include <ctime>
#include <semaphore>

#include "bench/filmed_clip.h"
#include "bench/measure.h"
#include "core/error.h"
#include "core/simd.h"
#include "core/steady_time.h"
#include "devices/virtual_camera/virtual_camera.h"
#include "media/input/buffer_decoder.h"
#include "pipeline/job_renderer.h"
#include "support/clips.h"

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

// A dim room, of which a fifth moves.
std::vector<std::string> camera_buffers(int height) {
  const test::TemporaryFolder folder;
  const std::string scene = as_ffmpeg_input(folder, make_frames(height * 16 / 9, height, kRate, 0.2));
  test::ffmpeg(folder, scene + ",lutyuv=y=16+val*0.4 -pix_fmt yuvj422p -q:v 2 %d.jpg");
  std::vector<std::string> buffers;
  for (int number = 1; number <= kRate; ++number) buffers.push_back(folder.read(fmt::format("{}.jpg", number)));
  return buffers;
}

void call_delay(benchmark::State& state, const char* chain) {
  cap_simd_level_from_environment();
  const std::vector<std::string> buffers = camera_buffers(static_cast<int>(state.range(0)));
  BufferDecoder decoder("camera", {.name = "mjpeg", .rate = {kRate}}, {});
  double ready = 0;

  const ExportJob job{.chain = parse_chain(chain), .backend = Backend::kCpu};
  JobRenderer renderer(job, Pacer({.kind = SourceKind::kCamera, .frame_rate = {kRate}}));
  std::vector<double> delays;
  std::binary_semaphore sent(0);
  VirtualCamera camera(std::make_unique<Stopwatch>([&] {
                         delays.push_back(steady_seconds() - ready);
                         sent.release();
                       }),
                       [](const std::string& message) { throw Error("{}", message); });
  const double began = steady_seconds();
  const std::clock_t spent = std::clock();
  for ([[maybe_unused]] const auto step : state) {
    std::this_thread::sleep_until(steady_moment(ready + 1.0 / kRate));
    ready = steady_seconds();
    const std::string& buffer = buffers[delays.size() % buffers.size()];
    decoder.offer({reinterpret_cast<const std::uint8_t*>(buffer.data()), buffer.size()}, std::llround(1e6 * ready));
    decoder.decode_newest();
    Frame frame = decoder.pull().value();
    frame.captured = ready;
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
BENCHMARK_CAPTURE(call_delay, , "restore=effort=fast,light")->Name("call/fast")->Apply(at_call_sizes);
BENCHMARK_CAPTURE(call_delay, , "restore=effort=best,light")->Name("call/best")->Apply(at_call_sizes);

}  // namespace
}  // namespace whet::bench
