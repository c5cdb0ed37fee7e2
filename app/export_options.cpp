#include "export_options.h"

#include "commands.h"
#include "filters/preset_library.h"

namespace whet {

ExportJob ExportOptions::settled_job(Terminal& terminal) const {
  ExportJob settled = job;
  settled.chain = common.at_strength(common.single_chain().value_or(builtin_presets().front()));
  settled.source = common.source;
  settled.backend = common.backend;
  settled.existing = overwrite ? Existing::kReplace : Existing::kKeep;
  settled.explain = terminal.explainer();
  return settled;
}

void add_export_options(CommandLine& command, ExportOptions& options) {
  ExportJob& job = options.job;
  add_range_options(command, job.range);
  command.choice<Codec>("--codec", "Default: h264; hevc above 8 bits; vp9 in WebM", kCodecNames, job.encoding.codec);
  command.integer("--crf", "Quality, where lower is better (default: visually lossless)", 0, 63,
                  [&job](long long crf) { job.encoding.crf = static_cast<int>(crf); });
  command.choice<Speed>("--speed", "The encoder's effort (default balanced)", kSpeedNames, job.encoding.speed);
  add_upscale_option(command, options.common);
  add_view_option(command, job.view);
  command.flag("-y,--overwrite", "Replace an output that exists", options.overwrite);
  add_common_options(command, options.common);
}

}  // namespace whet
