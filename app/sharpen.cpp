#include <fmt/core.h>

#include "commands.h"
#include "filters/preset_library.h"
#include "pipeline/export.h"
#include "terminal.h"

namespace whet {
namespace {

struct Request {
  CommonOptions common;
  ExportJob job;
  bool overwrite = false;
};

void sharpen(Request& request) {
  ExportJob& job = request.job;
  job.chain = request.common.at_strength(request.common.single_chain().value_or(builtin_presets().front()));
  Terminal terminal(request.common);
  job.source = request.common.source;
  job.backend = request.common.backend;
  job.existing = request.overwrite ? Existing::kReplace : Existing::kKeep;
  job.progress = [&](const Progress& progress) { terminal.show(progress); };
  job.explain = terminal.explainer();
  const std::int64_t frames = run_export(job);
  terminal.conclude(fmt::format("wrote {} frame{} to {} in {:.1f} s", frames, frames == 1 ? "" : "s",
                                job.output == "-" ? "standard output" : job.output, terminal.seconds()));
}

}  // namespace

void add_sharpen_command(CommandLine& program) {
  const auto request = std::make_shared<Request>();
  CommandLine command =
      program.subcommand("sharpen", "Export a clip, a still or a camera recording",
                         "  whet sharpen in.mp4 out.mp4\n"
                         "  whet sharpen in.mp4 out.mp4 --strength 1.5\n"
                         "  whet sharpen in.mp4 out.mkv -f um=radius=3:gain=2,mfb=gain=0.5\n"
                         "  whet sharpen in.mp4 clip.mp4 --start 1:30 --end 1:45 --view side-by-side\n"
                         "  whet sharpen /dev/video0 take.mp4 --preset webcam    (Ctrl-C ends it)",
                         [request] { sharpen(*request); });
  ExportJob& job = request->job;
  add_input(command, job.input);
  command.positional("OUTPUT", "A .mp4, .mov, .mkv, .webm, .y4m, .png or .jpg file, or - for Y4M on standard output",
                     job.output);
  add_range_options(command, job.range);
  command.choice<Codec>("--codec", "Default: h264; hevc above 8 bits; vp9 in WebM", kCodecNames, job.encoding.codec);
  command.integer("--crf", "Quality, where lower is better (default: visually lossless)", 0, 63,
                  [&job](long long crf) { job.encoding.crf = static_cast<int>(crf); });
  command.choice<Speed>("--speed", "The encoder's effort (default balanced)", kSpeedNames, job.encoding.speed);
  add_view_option(command, job.view);
  command.flag("-y,--overwrite", "Replace an existing OUTPUT", request->overwrite);
  add_common_options(command, request->common);
}

}  // namespace whet
