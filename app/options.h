// The options and the exit statuses that both programs share.
#pragma once

#include <functional>
#include <optional>
#include <string_view>
#include <vector>

#include "command_line.h"
#include "filters/backend.h"
#include "filters/preset.h"
#include "filters/target_size.h"
#include "media/source_options.h"
#include "pipeline/view.h"

namespace whet {

struct Verbosity {
  bool quiet = false;
  bool verbose = false;
};

struct CommonOptions {
  std::vector<Preset> chains;  // from each -f and --preset; one from -f is named by its text
  int presets_given = 0;
  std::size_t preset_place = 0;  // of the last of those, among the chains
  std::optional<TargetSize> upscale;
  std::optional<double> strength;
  Backend backend = Backend::kAuto;
  int threads = 0;
  SourceOptions source;
  Verbosity verbosity;

  // The preset followed by the filters, if either was given. Throws UsageError for several of one.
  std::optional<Preset> single_chain() const;
  // The chain of `preset`, with --upscale and at --strength.
  Chain at_strength(const Preset& preset) const;
  // Like " at 150%", to follow a chain's name; empty at the usual strength.
  std::string strength_in_words() const;
  // Puts --threads and -v into effect. Call it before any other thread starts.
  void apply() const;
};

void add_verbosity_options(CommandLine& command, Verbosity& verbosity);
// Which filters run, and where.
void add_chain_options(CommandLine& command, CommonOptions& options, const std::string& backend_help);
void add_common_options(CommandLine& command, CommonOptions& options);
void add_upscale_option(CommandLine& command, CommonOptions& options);
void add_microphone_option(CommandLine& command, std::string& microphone);

// Sets the process up and runs `body`. A failure becomes one line on standard error, and its exit status.
int run_program(std::string_view name, const std::function<int()>& body);

}  // namespace whet
