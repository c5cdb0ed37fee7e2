#include <fmt/core.h>

#include "commands.h"
#include "core/error.h"
#include "export_options.h"
#include "pipeline/relay.h"

namespace whet {
namespace {

void relay(const ExportJob& job, Terminal& terminal) {
  if (!job.microphone.empty()) {
    throw UsageError(Remedy::kMicrophone, "a camera carries no audio, so choose the microphone in the meeting program");
  }
  if (job.delivery.most_bytes)
    throw UsageError("a camera is not a file, so it has no size to fit; leave out --max-size");
  std::unique_ptr<Outlet> outlet = open_outlet(job.output);
  if (const std::string warning = outlet->warning(); !warning.empty()) job.source.warn(warning);
  terminal.conclude(fmt::format("choose the camera '{}' in your call; Ctrl-C ends it", outlet->name()));
  const std::int64_t frames = run_relay(job, std::move(outlet));
  terminal.conclude(fmt::format("sent {} frame{} in {:.1f} s", frames, frames == 1 ? "" : "s", terminal.seconds()));
}

void sharpen(ExportOptions& request) {
  Terminal terminal(request.common);
  ExportJob job = request.settled_job(terminal);
  job.progress = [&](const Progress& progress) { terminal.show(progress); };
  if (names_a_camera(job.output)) {
    relay(job, terminal);
    return;
  }
  const std::int64_t frames = run_export(job);
  terminal.conclude(fmt::format("wrote {} frame{} to {} in {:.1f} s", frames, frames == 1 ? "" : "s",
                                job.output == "-" ? "standard output" : job.output, terminal.seconds()));
}

}  // namespace

void add_sharpen_command(CommandLine& program) {
  const auto request = std::make_shared<ExportOptions>();
  CommandLine command =
      program.subcommand("sharpen", "Export a clip, a still or a camera recording; or be a camera",
                         "  whet sharpen in.mp4 out.mp4\n"
                         "  whet sharpen in.mp4 out.mp4 --strength 1.5\n"
                         "  whet sharpen phone.mov send.mp4 --share --max-size 25MB\n"
                         "  whet sharpen in.mp4 out.mkv -f um=radius=3:gain=2,mfb=gain=0.5\n"
                         "  whet sharpen in.mp4 clip.mp4 --start 1:30 --end 1:45 --view side-by-side\n"
                         "  whet sharpen frame%04d.png out.mp4 --sequence --rate 24\n"
                         "  whet sharpen /dev/video0 take.mp4 --microphone default    (Ctrl-C ends it)\n"
                         "  whet sharpen /dev/video0 virtual    (a camera for calls)",
                         [request] { sharpen(*request); });
  ExportJob& job = request->job;
  add_input(command, job.input);
  command.positional(
      "OUTPUT",
      "A .mp4, .mov, .mkv, .webm, .y4m, .png, .jpg, .webp or .tif file, or - for Y4M on standard output; or a camera "
      "for other programs: virtual, pipewire or /dev/videoN",
      job.output);
  add_export_options(command, *request);
  add_microphone_option(command, job.microphone);
}

}  // namespace whet
