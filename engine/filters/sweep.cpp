#include "filters/sweep.h"

#include <algorithm>
#include <numeric>
#include <set>

#include "core/error.h"
#include "core/text.h"

namespace whet {
namespace {

bool is_strength(const Variation& variation) {
  return variation.filter.empty() && variation.parameter == strength_parameter().name;
}

std::string spelled(const Variation& variation) {
  return variation.filter.empty() ? variation.parameter : variation.filter + '.' + variation.parameter;
}

// Null if the variation does not concern that stage.
const Parameter* parameter_in(const Stage& stage, const Variation& variation) {
  if (stage.bypassed || (!variation.filter.empty() && variation.filter != stage.filter->name)) return nullptr;
  const auto found = std::ranges::find(stage.filter->parameters, variation.parameter, &Parameter::name);
  return found != stage.filter->parameters.end() ? &*found : nullptr;
}

bool concerns(const Variation& variation, const Chain& chain) {
  if (is_strength(variation)) return with_strength(chain, 0) != chain;
  std::set<std::string> choices;
  for (const Stage& stage : chain) {
    if (parameter_in(stage, variation) == nullptr) continue;
    choices.insert(fmt::format("{}.{}", stage.filter->name, variation.parameter));
  }
  if (choices.size() < 2) return !choices.empty();
  throw UsageError("several filters have {}; vary {}", variation.parameter,
                   alternatives(std::vector<std::string_view>(choices.begin(), choices.end())));
}

[[noreturn]] void refuse_unknown(const Variation& variation, std::span<const Preset> chains) {
  std::set<std::string> names;
  for (const Preset& preset : chains) {
    for (const Stage& stage : preset.chain) {
      for (const Parameter& parameter : stage.filter->parameters) {
        names.insert(
            spelled({variation.filter.empty() ? "" : std::string(stage.filter->name), std::string(parameter.name)}));
      }
    }
    if (with_strength(preset.chain, 0) != preset.chain) names.emplace(strength_parameter().name);
  }
  throw UsageError("no chain has '{}' to vary; {}", printable(spelled(variation)),
                   names.empty() ? "name a filter first"
                                 : "use " + alternatives(std::vector<std::string_view>(names.begin(), names.end())));
}

struct Choice {
  const Variation* variation;
  std::string_view value;
};

// The varied values come last and are all spelled, even at their defaults, so that the names line up.
std::string vary_stage(Stage& stage, std::span<const Choice> choices) {
  Stage rest = stage;
  std::string varied;
  std::set<const Parameter*> seen;
  for (const auto& [variation, value] : choices) {
    const Parameter* parameter = parameter_in(stage, *variation);
    if (parameter == nullptr) continue;
    if (!seen.insert(parameter).second) throw UsageError("{} is varied twice; list its values once", parameter->name);
    stage.settings.set_from_text(parameter->name, value);
    rest.settings.set(parameter->name, parameter->initial);
    const bool is_file = parameter->kind == ParameterKind::kFile;
    varied += fmt::format(":{}={}", parameter->name, is_file ? single_quoted(value) : std::string(value));
  }
  const std::string spelling = format_chain({rest});
  if (!varied.empty() && spelling == stage.filter->name) varied.front() = '=';
  return spelling + varied;
}

bool is_named_by_spelling(const Preset& preset) {
  try {
    return parse_chain(preset.name) == preset.chain;
  } catch (const UsageError&) {
    return false;
  }
}

Preset varied(Preset preset, std::span<const Choice> choices) {
  if (choices.empty()) return preset;
  const bool respelled = is_named_by_spelling(preset);
  std::string spelling;
  for (Stage& stage : preset.chain) spelling += (spelling.empty() ? "" : ",") + vary_stage(stage, choices);
  check_chain(preset.chain);
  if (respelled) preset.name = spelling;
  for (const auto& [variation, value] : choices) {
    if (is_strength(*variation)) {
      preset.chain = with_strength(preset.chain, std::get<double>(parse_value(strength_parameter(), value)));
    }
    if (!respelled || is_strength(*variation)) preset.name += fmt::format(" {}={}", spelled(*variation), value);
  }
  return preset;
}

void add_combinations(const Preset& preset, std::span<const Variation> variations, std::vector<Choice>& choices,
                      std::vector<Preset>& swept) {
  if (variations.empty()) {
    swept.push_back(varied(preset, choices));
  } else if (!concerns(variations.front(), preset.chain)) {
    add_combinations(preset, variations.subspan(1), choices, swept);
  } else {
    for (const std::string& value : variations.front().values) {
      choices.push_back({variations.data(), value});
      add_combinations(preset, variations.subspan(1), choices, swept);
      choices.pop_back();
    }
  }
}

}  // namespace

Variation parse_variation(std::string_view text) {
  const std::size_t equals = text.find('=');
  const std::vector<std::string_view> name = split(trimmed(text.substr(0, equals)), '.');
  if (equals == std::string_view::npos || name.size() > 2 || name.front().empty() || name.back().empty()) {
    throw UsageError("'{}' is not a parameter with its values; write it like gain=0.5,1,2 or um.radius=1,4",
                     printable(text));
  }
  Variation variation{.filter = std::string(name.size() == 2 ? name.front() : ""),
                      .parameter = std::string(name.back())};
  std::set<std::string_view> seen;
  for (const std::string_view word : split(text.substr(equals + 1), ',')) {
    const std::string_view value = trimmed(word);
    if (value.empty()) throw UsageError("'{}' lacks a value; write it like gain=0.5,1,2", printable(text));
    if (!seen.insert(value).second) {
      throw UsageError("'{}' lists {} twice; commas part the values, and decimals take a point", printable(text),
                       printable(value));
    }
    variation.values.emplace_back(value);
  }
  return variation;
}

std::vector<Preset> sweep(std::span<const Preset> chains, std::span<const Variation> variations) {
  if (variations.empty()) return {chains.begin(), chains.end()};
  if (std::ranges::count_if(variations, is_strength) > 1) {
    throw UsageError("strength is varied twice; list its values once");
  }
  // Counted before any is made, and in a type that no product overflows.
  std::vector<double> counts(chains.size(), 1);
  for (const Variation& variation : variations) {
    bool known = false;
    for (std::size_t index = 0; index < chains.size(); ++index) {
      if (!concerns(variation, chains[index].chain)) continue;
      counts[index] *= static_cast<double>(variation.values.size());
      known = true;
    }
    if (!known) refuse_unknown(variation, chains);
  }
  if (const double count = std::reduce(counts.begin(), counts.end()); count > kMostSweptChains) {
    throw UsageError("that would be {:g} rows, past the limit of {}; vary fewer values at a time", count,
                     kMostSweptChains);
  }
  std::vector<Preset> swept;
  std::vector<Choice> choices;
  for (const Preset& preset : chains) add_combinations(preset, variations, choices, swept);
  return swept;
}

}  // namespace whet
