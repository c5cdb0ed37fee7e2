#include "export_options.h"

#include "commands.h"
#include "filters/preset_library.h"
#include "media/byte_count.h"

namespace whet {

ExportJob ExportOptions::settled_job(Terminal& terminal) const {
  ExportJob settled = job;
  const Preset preset = common.single_chain().value_or(builtin_presets().front());
  settled.chain = common.at_strength(preset);
  if (!preset.name.empty()) {
    settled.names.result = preset.name + common.strength_in_words() + (common.upscale ? ", upscaled" : "");
  }
  settled.source = common.source;
  settled.backend = common.backend;
  settled.existing = overwrite ? Existing::kReplace : Existing::kKeep;
  settled.explain = terminal.explainer();
  if (share) {
    settled.encoding.for_sending = true;
    settled.delivery.sdr = kForSending.sdr;
    settled.delivery.keeps_location = kForSending.keeps_location;
    if (!common.upscale) settled.delivery.clip_fit = kForSending.clip_fit;
  }
  return settled;
}

void add_export_options(CommandLine& command, ExportOptions& options) {
  ExportJob& job = options.job;
  add_range_options(command, job.range);
  command.flag("--share", "For sending: a small file that opens anywhere, in SDR and without the place", options.share);
  command.option("--max-size", "BYTES", "The result is at most this large, as in 25MB or 700kB",
                 [&job](const std::string& text) { job.delivery.most_bytes = parse_bytes(text); });
  command.option("--fit", "SIZE", "Reduce the result to fit 720p, 1080p, 4k or WxH; it is never enlarged",
                 [&job](const std::string& text) { job.delivery.fit = parse_box(text); });
  command.flag("--sdr", "Turn HDR into BT.709, as the window shows it", job.delivery.sdr);
  command.flag("--keep-date", "Give the result the input file's time of modification", job.delivery.keeps_date);
  command.choice<Codec>("--codec", "Default: h264; hevc above 8 bits; vp9 in WebM", kCodecNames, job.encoding.codec);
  command.integer("--crf", "Quality, where lower is better (default: visually lossless)", 0, 63,
                  [&job](long long crf) { job.encoding.crf = static_cast<int>(crf); });
  command.integer("--quality", "Of a JPEG or WebP, from 1 to 100, where higher is better", 1, kHighestQuality,
                  [&job](long long quality) { job.encoding.quality = static_cast<int>(quality); });
  command.choice<EncoderKind>("--encoder",
                              "hardware takes VA-API or NVENC if a trial comes out right (default software)",
                              kEncoderKindNames, job.encoding.encoder);
  command.choice<Speed>("--speed", "The encoder's effort (default balanced)", kSpeedNames, job.encoding.speed);
  add_upscale_option(command, options.common);
  command.choice<View>("--view", "The result alone, or a comparison with the original", kViewNames, job.view);
  command.flag("-y,--overwrite", "Replace an output that exists", options.overwrite);
  add_common_options(command, options.common);
}

}  // namespace whet
