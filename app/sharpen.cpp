#include <fmt/core.h>

#include "commands.h"
#include "export_options.h"

namespace whet {
namespace {

void sharpen(ExportOptions& request) {
  Terminal terminal(request.common);
  ExportJob job = request.settled_job(terminal);
  job.progress = [&](const Progress& progress) { terminal.show(progress); };
  const std::int64_t frames = run_export(job);
  terminal.conclude(fmt::format("wrote {} frame{} to {} in {:.1f} s", frames, frames == 1 ? "" : "s",
                                job.output == "-" ? "standard output" : job.output, terminal.seconds()));
}

}  // namespace

void add_sharpen_command(CommandLine& program) {
  const auto request = std::make_shared<ExportOptions>();
  CommandLine command =
      program.subcommand("sharpen", "Export a clip, a still or a camera recording",
                         "  whet sharpen in.mp4 out.mp4\n"
                         "  whet sharpen in.mp4 out.mp4 --strength 1.5\n"
                         "  whet sharpen in.mp4 out.mkv -f um=radius=3:gain=2,mfb=gain=0.5\n"
                         "  whet sharpen in.mp4 clip.mp4 --start 1:30 --end 1:45 --view side-by-side\n"
                         "  whet sharpen frame%04d.png out.mp4 --sequence --rate 24\n"
                         "  whet sharpen /dev/video0 take.mp4 --preset webcam    (Ctrl-C ends it)",
                         [request] { sharpen(*request); });
  ExportJob& job = request->job;
  add_input(command, job.input);
  command.positional("OUTPUT",
                     "A .mp4, .mov, .mkv, .webm, .y4m, .png, .jpg, .webp or .tif file, or - for Y4M on standard output",
                     job.output);
  add_export_options(command, *request);
}

}  // namespace whet
