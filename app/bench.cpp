#include "commands.h"
#include "pipeline/benchmark.h"
#include "terminal.h"

namespace whet {
namespace {

struct BenchRequest {
  CommonOptions common;
  std::vector<FrameSize> sizes;
  Format format = Format::kTable;
};

void bench(BenchRequest& request) {
  Terminal terminal(request.common);
  const CommonOptions& common = request.common;
  BenchmarkJob job{.sizes = request.sizes, .backend = common.backend, .stop = common.source.stop};
  if (!common.verbosity.quiet) job.explain = [&](const Message& note) { terminal.say(note.text); };
  if (job.sizes.empty()) job.sizes = {{1280, 720}, {1920, 1080}, {3840, 2160}};
  for (const Preset& preset : common.chains) job.chains.push_back(preset.chain);
  if (job.chains.empty()) job.chains = chains_of_every_filter();

  Table table(request.format, {"chain", "backend", "width", "height", "milliseconds", "fps", "detail"});
  for (Chain& chain : job.chains) {
    chain = with_strength(chain, common.strength.value_or(1));
    table.make_room_for({format_chain(chain), std::string(), std::int64_t{0}, std::int64_t{0}, 1e4, 1e6});
  }
  run_benchmark(job, [&](const BenchmarkResult& result) {
    const double seconds = result.seconds.value_or(0);
    table.add({format_chain(result.chain), std::string(name_of(result.backend)), std::int64_t{result.size.width},
               std::int64_t{result.size.height}, result.seconds ? Cell(1000 * seconds) : Cell(),
               seconds > 0 ? Cell(1 / seconds) : Cell(), result.detail});
  });
  table.finish();
}

}  // namespace

void add_bench_command(CommandLine& program) {
  const auto request = std::make_shared<BenchRequest>();
  CommandLine command = program.subcommand("bench", "Time every filter on each back end, to see what will play here",
                                           "  whet bench\n"
                                           "  whet bench --preset auto --size 1920x1080\n"
                                           "  whet bench --backend gl --format csv",
                                           [request] { bench(*request); });
  add_chain_options(command, request->common, "The only one to time; auto times all but a software renderer");
  command.option("--size", "WxH", "A picture size, in place of 720p, 1080p and 4K; it may be repeated",
                 [request = request.get()](const std::string& text) {
                   const auto [width, height] = parse_size(text);
                   request->sizes.push_back({width, height});
                 });
  add_format_option(command, request->format);
  add_verbosity_options(command, request->common.verbosity);
}

}  // namespace whet
