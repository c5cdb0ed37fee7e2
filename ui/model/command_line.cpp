#include "ui/model/command_line.h"

#include <fmt/core.h>

#include "core/text.h"
#include "media/stills/numbered_name.h"

namespace whet::ui {

std::string format_command(const ExportJob& job) {
  const auto path = [](const std::string& name) {
    return shell_quoted(name.size() > 1 && name.starts_with('-') ? "./" + name : name);
  };
  std::string command =
      fmt::format("whet sharpen {} {} -f {}", path(job.input), path(job.output), shell_quoted(format_chain(job.chain)));
  if (job.backend != Backend::kAuto) command += fmt::format(" --backend {}", name_of(job.backend));
  if (job.range.start > 0) command += fmt::format(" --start {:.6f}", job.range.start);
  if (job.range.end) command += fmt::format(" --end {:.6f}", *job.range.end);
  if (job.source.deinterlace != Deinterlace::kAuto) {
    command += fmt::format(" --deinterlace {}", kDeinterlaceNames.at(static_cast<std::size_t>(job.source.deinterlace)));
  }
  if (job.source.verify_tls) command += " --verify-tls";
  const CameraRequest& mode = job.source.camera;
  if (mode.width > 0) command += fmt::format(" --size {}x{}", mode.width, mode.height);
  if (job.source.sequence) command += " --sequence";
  const double rate = job.source.sequence && NumberedName::parse(job.input) ? job.source.sequence_rate : mode.rate;
  if (rate > 0) command += fmt::format(" --rate {:g}", rate);
  if (!mode.pixel_format.empty()) command += " --pixel-format " + shell_quoted(mode.pixel_format);
  return command;
}

}  // namespace whet::ui
