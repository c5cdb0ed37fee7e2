// Prints how fast each filter is on each GPU back end, beside the CPU. It links neither FFmpeg nor Qt.
#include <fmt/core.h>

#include <cstdio>

#include "backends/start.h"
#include "core/error.h"
#include "core/parallel.h"
#include "core/simd.h"
#include "pipeline/benchmark.h"

namespace whet {
namespace {

void report() {
  cap_simd_level_from_environment();
  std::vector<Backend> backends;
  bool has_device = false;
  for (const BackendStatus& status : probe_backends()) {
    fmt::print("{:<5} {}\n", name_of(status.backend), status.detail);
    if (!status.available || status.backend == Backend::kAuto) continue;
    backends.push_back(status.backend);
    has_device |= status.backend != Backend::kCpu && !start_backends(status.backend).emulated;
  }
  // A software renderer would take minutes at the usual size.
  const FrameSize size = has_device ? FrameSize{1920, 1080} : FrameSize{320, 180};
  fmt::print("\nOne frame of {}x{}, transfers included; the CPU has {} threads.\n", size.width, size.height,
             thread_count());
  for (const Chain& chain : chains_of_every_filter()) {
    std::string row = fmt::format("{:<32}", format_chain(chain));
    double on_cpu = 0;
    for (const Backend backend : backends) {
      run_benchmark({.chains = {chain}, .sizes = {size}, .backend = backend}, [&](const BenchmarkResult& result) {
        if (backend == Backend::kCpu) on_cpu = result.seconds.value_or(0);
        row += fmt::format("  {} ", name_of(backend));
        row += result.seconds ? fmt::format("{:7.2f} ms", 1000 * *result.seconds) : "failed: " + result.detail;
        if (result.seconds && backend != Backend::kCpu)
          row += fmt::format(" ({:.2f}x the CPU's speed)", on_cpu / *result.seconds);
      });
    }
    fmt::print("{}\n", row);
  }
}

}  // namespace
}  // namespace whet

int main() {
  try {
    whet::report();
    return 0;
  } catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 1;
  }
}
