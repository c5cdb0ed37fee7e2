#include "filters/chain.h"

#include <algorithm>
#include <cmath>

#include "core/error.h"
#include "core/limits.h"
#include "core/text.h"
#include "filters/registry.h"

namespace whet {
namespace {

constexpr std::string_view kSpace = " \t\r\n";

class Scanner {
 public:
  explicit Scanner(std::string_view text) : rest_(text) {}

  bool take(char wanted) {
    if (!rest_.starts_with(wanted)) return false;
    rest_.remove_prefix(1);
    return true;
  }

  // Reads up to one of `stops`. Single quotes and a backslash protect; bare space at either end is dropped.
  std::string word(std::string_view stops) {
    std::string text;
    std::size_t kept = 0;
    while (!rest_.empty() && stops.find(rest_.front()) == std::string_view::npos) {
      if (take('\'')) {
        text += quoted();
      } else if (kSpace.find(rest_.front()) != std::string_view::npos) {
        const char space = next();
        if (!text.empty()) text += space;
        continue;
      } else {
        if (rest_.size() > 1) take('\\');
        text += next();
      }
      kept = text.size();
    }
    text.resize(kept);
    return text;
  }

 private:
  char next() {
    const char first = rest_.front();
    rest_.remove_prefix(1);
    return first;
  }

  std::string_view quoted() {
    const std::size_t end = rest_.find('\'');
    if (end == std::string_view::npos) throw UsageError("the quote before '{}' is never closed", printable(rest_));
    const std::string_view inside = rest_.substr(0, end);
    rest_.remove_prefix(end + 1);
    return inside;
  }

  std::string_view rest_;
};

void read_settings(Scanner& scanner, Settings& settings) {
  for (bool more = scanner.take('='); more; more = scanner.take(':')) {
    const std::string name = scanner.word("=:,");
    const Value& current = settings.value(name);
    if (!scanner.take('=')) throw UsageError("{0} needs a value, as in {0}={1}", name, format_value(current));
    settings.set_from_text(name, scanner.word(":,"));
  }
}

template <typename Work>
void naming_the_filter(const Stage& stage, const Work& work) {
  try {
    work();
  } catch (const UsageError& error) {
    throw UsageError("{}: {}", stage.filter->name, error.what());
  }
}

std::string protect(const std::string& value) {
  return value.find_first_of(",:='\\ \t\r\n") == std::string::npos ? value : single_quoted(value);
}

bool reshapes(const Stage& stage) { return !stage.bypassed && is_geometry(*stage.filter); }

Chain taken_apart(const Chain& chain) {
  Chain apart;
  for (const Stage& stage : chain) {
    const bool whole = stage.bypassed || stage.filter->taken_apart == nullptr;
    std::ranges::move(whole ? Chain{stage} : stage.filter->taken_apart(stage.settings), std::back_inserter(apart));
  }
  return apart;
}

Chain reshaping_of(const Chain& chain) {
  Chain geometry = taken_apart(chain);
  std::erase_if(geometry, [](const Stage& stage) { return !reshapes(stage); });
  return geometry;
}

}  // namespace

Chain parse_chain(std::string_view text) {
  if (trimmed(text) == "none") return {};
  if (trimmed(text).empty()) throw UsageError("the chain is empty; name a filter, or write none");
  Chain chain;
  Scanner scanner(text);
  for (bool more = true; more && chain.size() <= kMaxStages; more = scanner.take(',')) {
    Stage& stage = chain.emplace_back(find_filter(scanner.word("=,")));
    naming_the_filter(stage, [&] { read_settings(scanner, stage.settings); });
  }
  check_chain(chain);
  return chain;
}

void check_chain(const Chain& chain) {
  if (chain.size() > kMaxStages) throw UsageError("the chain is too long; the limit is {} filters", kMaxStages);
  for (const Stage& stage : chain) {
    if (stage.filter->check != nullptr) naming_the_filter(stage, [&] { stage.filter->check(stage.settings); });
  }
}

Stage gentle_stage(const FilterSpec& filter) {
  Stage stage(filter);
  if (filter.gentle_start.empty()) return stage;
  const std::string spelling = fmt::format("={}", filter.gentle_start);
  Scanner scanner(spelling);
  read_settings(scanner, stage.settings);
  return stage;
}

Stage stage_like(std::string_view filter, const Settings& model) {
  Stage stage(find_filter(filter));
  for (const Parameter& parameter : stage.filter->parameters) {
    if (std::ranges::count(model.table(), parameter.name, &Parameter::name) == 0) continue;
    stage.settings.set(parameter.name, model.value(parameter.name));
  }
  return stage;
}

std::string format_chain(const Chain& chain) {
  std::string text;
  for (const Stage& stage : chain) {
    if (stage.bypassed) continue;
    if (!text.empty()) text += ',';
    text += stage.filter->name;
    char separator = '=';
    for (const Parameter& parameter : stage.filter->parameters) {
      const Value& value = stage.settings.value(parameter.name);
      if (value == parameter.initial) continue;
      text += fmt::format("{}{}={}", separator, parameter.name, protect(format_value(value)));
      separator = ':';
    }
  }
  return text.empty() ? "none" : text;
}

History history_of(const Stage& stage) {
  return stage.bypassed || stage.filter->history == nullptr ? History() : stage.filter->history(stage.settings);
}

int frames_needed(const Chain& chain) {
  int frames = 0;
  for (const Stage& stage : chain) frames += history_of(stage).frames();
  return frames;
}

Chain shaped_like(Chain chain, const Chain& model) {
  const Chain wanted = reshaping_of(model);
  if (reshaping_of(chain) == wanted) return chain;
  chain = taken_apart(chain);
  std::erase_if(chain, reshapes);
  chain.insert(chain.end(), wanted.begin(), wanted.end());
  return chain;
}

const Parameter& strength_parameter() {
  static const Parameter strength{.name = "strength",
                                  .label = "Strength",
                                  .help = "Multiplies every filter's gain. 1 is the chain as it stands.",
                                  .maximum = 2,
                                  .initial = 1.0};
  return strength;
}

Chain with_strength(Chain chain, double strength) {
  if (strength == 1) return chain;
  const Parameter gain = gain_parameter();
  for (Stage& stage : chain) {
    const auto own = std::ranges::find(stage.filter->parameters, gain.name, &Parameter::name);
    if (own == stage.filter->parameters.end()) continue;
    // Rounded, so that the chain is spelled 0.3 and not 0.30000000000000004.
    constexpr double kPlaces = 1e9;
    const double product = std::round(stage.settings.real(gain.name) * strength * kPlaces) / kPlaces;
    stage.settings.set(gain.name, std::min(product, own->maximum));
  }
  return chain;
}

}  // namespace whet
