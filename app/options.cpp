#include "options.h"

#include <algorithm>
#include <csignal>
#include <tuple>

#include "advice.h"
#include "core/memory.h"
#include "core/parallel.h"
#include "core/simd.h"
#include "core/text.h"
#include "filters/preset_library.h"
#include "media/ffmpeg/show_log.h"
#include "media/input/url_secrets.h"
#include "media/writer.h"

namespace whet {
namespace {

constexpr int kMostThreads = 1024;

double parse_rate(std::string_view text) {
  const auto parts = split(text, '/');
  const double frames = parse_number(parts.front()).value_or(0);
  const double seconds = parts.size() == 1 ? 1 : parse_number(parts.back()).value_or(0);
  if (parts.size() > 2 || frames <= 0 || seconds <= 0) {
    throw UsageError("'{}' is not a rate; write it like 30, 29.97 or 30000/1001", printable(text));
  }
  return frames / seconds;
}

void add_source_options(CommandLine& command, SourceOptions& source) {
  command.choice<Deinterlace>(
      "--deinterlace",
      "auto, the default, treats the frames that are interlaced, whatever their flag; fields makes a frame of "
      "each field; film undoes 3:2 pull-down",
      kDeinterlaceNames, source.deinterlace);
  command.flag("--sequence", "Take a name like frame%04d.png for numbered stills", source.sequence);
  command.option("--size", "WxH", "A camera's picture size", [&](const std::string& text) {
    std::tie(source.camera.width, source.camera.height) = parse_size(text);
  });
  command.option("--rate", "FPS", "The frame rate of a camera, or of numbered stills (default 25)",
                 [&](const std::string& text) { source.sequence_rate = source.camera.rate = parse_rate(text); });
  command.option("--pixel-format", "F", "A camera's format, such as mjpeg or yuyv422",
                 [&](const std::string& text) { source.camera.pixel_format = text; });
  command.integer("--timeout", "Seconds to wait for a silent stream or camera (default 10)", 1, 86400,
                  [&](long long seconds) { source.timeout = std::chrono::seconds(seconds); });
  command.flag("--verify-tls", "Refuse a stream whose certificate is not trusted, instead of warning",
               source.verify_tls);
}

std::ptrdiff_t count_of(const Chain& chain, std::string_view filter) {
  return std::ranges::count_if(chain, [&](const Stage& stage) { return stage.runs(filter); });
}

}  // namespace

std::optional<Preset> CommonOptions::single_chain() const {
  if (chains.empty()) return std::nullopt;
  if (presets_given > 1 || std::ssize(chains) - presets_given > 1) {
    throw UsageError(
        "give -f and --preset only once each; commas join filters and colons their settings, as in "
        "-f um=radius=3:gain=2,mfb");
  }
  if (chains.size() == 1) return chains.front();
  const Preset& preset = chains.at(preset_place);
  Preset joined{.chain = followed_by(preset.chain, chains.at(1 - preset_place).chain, upscale.has_value())};
  const auto restorings = [](const Chain& chain) { return count_of(chain, "restore") + count_of(chain, "upscale"); };
  if (restorings(preset.chain) > 0 && restorings(joined.chain) > restorings(preset.chain)) {
    source.warn(fmt::format("-f follows the preset {}, so the picture is restored twice; for once, leave out --preset",
                            preset.name));
  }
  return joined;
}

Chain CommonOptions::at_strength(const Preset& preset) const {
  const Chain chain = upscale ? with_upscale(preset.chain, *upscale) : preset.chain;
  if (upscale && count_of(chain, "upscale") > 1) {
    source.warn(
        "the chain has upscale twice, so the result is larger than --upscale asks; join its settings with colons");
  }
  return with_strength(chain, strength.value_or(1));
}

std::string CommonOptions::strength_in_words() const {
  return strength.value_or(1) == 1 ? "" : fmt::format(" at {:g}%", 100 * *strength);
}

void CommonOptions::apply() const {
  set_thread_count(threads);
  show_ffmpeg_log(verbosity.verbose);
}

void add_verbosity_options(CommandLine& command, Verbosity& verbosity) {
  command.flag("-q,--quiet", "Hide progress, but never warnings", verbosity.quiet);
  command.flag("-v,--verbose", "Name each stage's back end and findings, and show FFmpeg's log", verbosity.verbose);
}

void add_chain_options(CommandLine& command, CommonOptions& options, const std::string& backend_help) {
  command.option(
      "-f,--filter", "CHAIN", "Filters, as in um=radius=3:gain=2,mfb; 'whet filters' lists them",
      [&](const std::string& text) { options.chains.push_back({.name = text, .chain = parse_chain(text)}); });
  command.option("--preset", "NAME|FILE", "A saved chain, which -f may follow", [&](const std::string& text) {
    ++options.presets_given;
    options.preset_place = options.chains.size();
    options.chains.push_back(PresetLibrary().find(text));
  });
  command.option("--strength", "S", "0 to 2: multiplies every filter's gain (default 1)", [&](const std::string& text) {
    options.strength = std::get<double>(parse_value(strength_parameter(), text));
  });
  command.choice<Backend>("--backend", backend_help, kBackendNames, options.backend);
  command.integer("--threads", "Threads for decoding, filtering and encoding (default 0: all cores)", 0, kMostThreads,
                  [&](long long count) { options.threads = static_cast<int>(count); });
}

void add_common_options(CommandLine& command, CommonOptions& options) {
  add_chain_options(command, options, "Where filters run; auto takes a GPU only where it is correct and faster");
  add_source_options(command, options.source);
  add_verbosity_options(command, options.verbosity);
}

void add_upscale_option(CommandLine& command, CommonOptions& options) {
  command.option("--upscale", "SIZE", "Enlarge with the trained network, by 2x or to fit 720p, 1080p, 4k or WxH",
                 [&](const std::string& text) {
                   options.upscale = parse_target_size(text);
                   if (options.upscale->factor.value_or(2) <= 1)
                     throw UsageError("{} enlarges nothing; give a factor above 1", text);
                   with_upscale({}, *options.upscale);  // so that a refusal names this option
                 });
}

void add_microphone_option(CommandLine& command, std::string& microphone) {
  command.option("--microphone", "default|NAME",
                 "Record it with a camera or stream; 'whet devices --microphones' lists them",
                 [&](const std::string& name) {
                   if (name.empty()) throw UsageError("give a microphone's name, or default");
                   microphone = name;
                 });
}

int run_program(std::string_view name, const std::function<int()>& body) {
  const auto fail = [&](std::string_view message, int status) {
    // A URL may have been typed anywhere, and a refusal repeats the word at fault.
    std::fputs(fmt::format("{}: {}\n", name, printable(with_urls_made_safe(message), 2000)).c_str(), stderr);
    return status;
  };
  constexpr const char* kOutOfMemory =
      "out of memory; close other programs, or use a smaller picture or fewer --threads";
  // A closed pipe or a file past its quota then fails a write, which is handled, instead of killing the process.
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
  spare_address_space();
  try {
    cap_simd_level_from_environment();
    return body();
  } catch (const ClosedPipe&) {
    return 0;
  } catch (const Cancelled& cancelled) {
    return fail(cancelled.what(), 130);
  } catch (const UsageError& error) {
    return fail(with_advice({error.what(), error.remedy()}), 2);
  } catch (const Error& error) {
    return fail(with_advice({error.what(), error.remedy()}), 1);
  } catch (const std::bad_alloc&) {
    return fail(kOutOfMemory, 1);
  } catch (const std::system_error& error) {
    // So fails a thread that gets no stack.
    return fail(error.code() == std::errc::resource_unavailable_try_again ? kOutOfMemory : error.what(), 1);
  } catch (const std::exception& error) {
    return fail(error.what(), 1);
  }
}

}  // namespace whet
