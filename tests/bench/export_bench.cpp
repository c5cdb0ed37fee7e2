// A whole export with no options, from H.264 to H.264 on all cores, beside FFmpeg's command with its usual filters.
// `of_ffmpeg` is the time as a share of that command's, and `of_input` is the file's size as a share of the input's.
#include <benchmark/benchmark.h>

#include "bench/filmed_clip.h"
#include "bench/measure.h"
#include "core/steady_time.h"
#include "pipeline/export.h"
#include "support/clips.h"

namespace whet::bench {
namespace {

void whole_export(benchmark::State& state) {
  constexpr int kFrames = 90;
  const test::TemporaryFolder folder;
  const std::string scene = as_ffmpeg_input(folder, make_frames(1920, 1080, kFrames, 1));
  ExportJob job;
  job.input = test::make_clip(folder, "in.mp4", scene + " -preset veryfast -crf 20");
  job.chain = parse_chain("restore");
  job.backend = Backend::kCpu;
  job.output = folder / "out.mp4";
  job.existing = Existing::kReplace;
  double ours = 0, theirs = 0;
  for ([[maybe_unused]] const auto step : state) {
    const double began = steady_seconds();
    run_export(job);
    const double between = steady_seconds();
    test::ffmpeg(folder, "-y -i in.mp4 -vf hqdn3d,unsharp -crf 18 peer.mp4");
    ours += between - began;
    theirs += steady_seconds() - between;
  }
  state.counters["frames_a_second"] = kFrames * static_cast<double>(state.iterations()) / ours;
  state.counters["of_ffmpeg"] = ours / theirs;
  state.counters["of_input"] = static_cast<double>(std::filesystem::file_size(job.output)) /
                               static_cast<double>(std::filesystem::file_size(job.input));
}

BENCHMARK(whole_export)->Name("export")->Iterations(2)->Unit(benchmark::kSecond);

}  // namespace
}  // namespace whet::bench
