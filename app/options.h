// The options and the exit statuses that both programs share.
#pragma once

#include <functional>
#include <optional>
#include <string_view>
#include <utility>
#include <vector>

#include "command_line.h"
#include "filters/backend.h"
#include "filters/preset.h"
#include "media/source_options.h"
#include "pipeline/view.h"

namespace whet {

struct Verbosity {
  bool quiet = false;
  bool verbose = false;
};

struct CommonOptions {
  std::vector<Preset> chains;  // from each -f and --preset; one from -f is named by its text
  std::optional<double> strength;
  Backend backend = Backend::kAuto;
  int threads = 0;
  SourceOptions source;
  Verbosity verbosity;

  // The only chain given, if any. Throws UsageError for several.
  std::optional<Preset> single_chain() const;
  // The chain of `preset`, at --strength.
  Chain at_strength(const Preset& preset) const { return with_strength(preset.chain, strength.value_or(1)); }
  // Puts --threads and -v into effect. Call it before any other thread starts.
  void apply() const;
};

// Like 1280x720. Throws UsageError.
std::pair<int, int> parse_size(std::string_view text);

void add_verbosity_options(CommandLine& command, Verbosity& verbosity);
// Which filters run, and where.
void add_chain_options(CommandLine& command, CommonOptions& options, const std::string& backend_help);
void add_common_options(CommandLine& command, CommonOptions& options);
void add_microphone_option(CommandLine& command, std::string& microphone);
// `view` is a View, or an optional one.
void add_view_option(CommandLine& command, auto& view) {
  command.choice<View>("--view", "The result alone, or a comparison with the original", kViewNames, view);
}

// Sets the process up and runs `body`. A failure becomes one line on standard error, and its exit status.
int run_program(std::string_view name, const std::function<int()>& body);

}  // namespace whet
