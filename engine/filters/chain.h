// A chain of filters as a value, and its spelling: um=radius=3:gain=2,mfb=gain=0.5
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "filters/filter.h"

namespace whet {

struct Stage {
  explicit Stage(const FilterSpec& spec) : filter(&spec), settings(spec.parameters) {}

  const FilterSpec* filter;
  Settings settings;
  bool bypassed = false;

  bool runs(std::string_view name) const { return !bypassed && filter->name == name; }
  bool operator==(const Stage&) const = default;
};

using Chain = std::vector<Stage>;

// Both throw UsageError. Parsing includes the check.
Chain parse_chain(std::string_view text);
void check_chain(const Chain& chain);

// The filter at its gentle start.
Stage gentle_stage(const FilterSpec& filter);

// That filter, with the values of `model` wherever a parameter has the same name. Throws UsageError.
Stage stage_like(std::string_view filter, const Settings& model);

// Leaves out bypassed stages and values at their defaults. The empty chain is "none".
std::string format_chain(const Chain& chain);

// Both may throw Error. A chain needs its stages' earlier frames added up, since each feeds the next.
History history_of(const Stage& stage);
int frames_needed(const Chain& chain);

// `chain`, changed if need be to crop and scale as `model` does, so that their results can be compared.
// For the empty chain, that is the original reshaped alike: by `scale`, where the model has `upscale`.
Chain shaped_like(Chain chain, const Chain& model);

// One control over a whole chain: it multiplies every `gain`, up to that gain's limit.
const Parameter& strength_parameter();
Chain with_strength(Chain chain, double strength);

}  // namespace whet
