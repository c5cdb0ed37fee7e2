// The parts of a chain that the top of the panel stands for: its restoring, its light and its size.
#pragma once

#include "core/parameter.h"
#include "filters/chain.h"

namespace whet::ui {

// A share of restoring, which the window shows in per cent.
struct RestoringShare {
  std::string_view setting;  // in a chain
  Parameter shown;

  // Nothing if the chain restores nothing.
  std::optional<double> percent_in(const Chain& chain) const;
  // Throws UsageError.
  void set_percent(Chain& chain, std::string_view text) const;
};

// Sharpen, and Denoise.
std::span<const RestoringShare> restoring_shares();

// The first stage of that filter that is not bypassed; or null.
const Stage* running_stage(const Chain& chain, std::string_view filter);
// That of `upscale`, or else of `restore`.
const Stage* restoring_stage(const Chain& chain);

// A `light` that was set by hand is only bypassed, so that its settings come back.
void set_light(Chain& chain, bool on);

// It crops, scales or upscales, or would if it were not bypassed.
bool is_reshaping(const Stage& stage);
// `filters`, which must not reshape, with the stages of `model` that do, in their places before or after.
Chain with_reshaping_of(Chain filters, const Chain& model);

// With both shares at 100%, and no `light` that is at its defaults.
Chain unadjusted(Chain chain);

}  // namespace whet::ui
