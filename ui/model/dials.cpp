#include "ui/model/dials.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "core/text.h"
#include "ui/model/chain_document.h"
#include "ui/model/chain_parts.h"

namespace whet::ui {
namespace {

// Around the present value, or from the lowest up if that gives too few.
std::vector<std::string> values_near(const Parameter& parameter, const Value& present) {
  if (!parameter.is_number()) return {parameter.choices.begin(), parameter.choices.end()};
  std::vector<std::string> values;
  const auto add = [&](double value) {
    if (parameter.kind == ParameterKind::kInteger) value = std::round(value);
    if (parameter.kind == ParameterKind::kOddInteger) value = 2 * std::floor(value / 2) + 1;
    const std::string text =
        format_value(std::clamp(std::round(1e3 * value) / 1e3, parameter.minimum, parameter.maximum));
    if (std::ranges::count(values, text) == 0) values.push_back(text);
  };
  if (const auto* number = std::get_if<double>(&present)) {
    for (const double factor : {0.25, 0.5, 1.0, 1.5, 2.0}) add(factor * *number);
  }
  if (values.size() >= 3) return values;
  values.clear();
  // A long range is mostly of use at its low end.
  const bool is_long = parameter.minimum >= 0 && parameter.maximum >= 8;
  for (const double share :
       is_long ? std::array{0.0, 1 / 32.0, 0.0625, 0.125, 0.25} : std::array{0.0, 0.25, 0.5, 0.75, 1.0}) {
    add(parameter.minimum + share * (parameter.maximum - parameter.minimum));
  }
  return values;
}

bool is_a_dial(const Stage& stage, const Parameter& parameter, bool restores) {
  if (parameter.kind == ParameterKind::kFile) return false;
  if (restores && std::ranges::count(restoring_shares(), parameter.name, &RestoringShare::setting) > 0) return false;
  const Chain reshaping = shaped_like({}, {stage});
  return reshaping.empty() ||
         std::ranges::count(reshaping.front().filter->parameters, parameter.name, &Parameter::name) == 0;
}

}  // namespace

std::vector<Dial> dials_of(const Chain& chain) {
  std::vector<Dial> dials{{.title = "Strength",
                           .parameter = &percent_strength_parameter(),
                           .suggested = {"50", "75", "100", "150", "200"},
                           .is_at_the_top = true}};
  for (const RestoringShare& share : restoring_shares()) {
    if (!share.percent_in(chain)) continue;
    Dial& dial = dials.emplace_back(
        Dial{.title = std::string(share.shown.label),
             .parameter = &share.shown,
             .set = [&share](Chain& edited, std::string_view text) { share.set_percent(edited, text); },
             .is_at_the_top = true});
    for (int step = 0; step <= 4; ++step) dial.suggested.push_back(format_value(step * share.shown.maximum / 4));
  }
  for (std::size_t index = 0; index < chain.size(); ++index) {
    const Stage& stage = chain[index];
    const bool is_alone = std::ranges::count(chain, stage.filter, &Stage::filter) == 1;
    for (const Parameter& parameter : stage.filter->parameters) {
      if (stage.bypassed || !is_a_dial(stage, parameter, &stage == restoring_stage(chain))) continue;
      dials.push_back(
          {.title = fmt::format("{}{}: {}", stage.filter->label, is_alone ? "" : fmt::format(" ({})", index + 1),
                                lower_case(parameter.label)),
           .parameter = &parameter,
           .suggested = values_near(parameter, stage.settings.value(parameter.name)),
           .set = [index, &parameter](Chain& edited, std::string_view text) {
             edited.at(index).settings.set_from_text(parameter.name, text);
           }});
    }
  }
  return dials;
}

}  // namespace whet::ui
