#include "ui/model/chain_parts.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "filters/registry.h"
#include "filters/target_size.h"

namespace whet::ui {
namespace {

bool is_plain_light(const Stage& stage) { return stage.settings == Stage(find_filter("light")).settings; }

bool does_more_than_reshape(const Stage& stage) { return !is_geometry(*stage.filter); }

}  // namespace

std::optional<double> RestoringShare::percent_in(const Chain& chain) const {
  const Stage* stage = restoring_stage(chain);
  return stage != nullptr ? std::optional(std::round(1e4 * stage->settings.real(setting)) / 100) : std::nullopt;
}

void RestoringShare::set_percent(Chain& chain, std::string_view text) const {
  const double share = std::round(1e4 * std::get<double>(parse_value(shown, text))) / 1e6;
  if (const Stage* stage = restoring_stage(chain)) chain[stage - chain.data()].settings.set(setting, share);
}

std::span<const RestoringShare> restoring_shares() {
  static const std::array<RestoringShare, 2> shares{
      {{"deblur",
        {.name = "sharpen",
         .label = "Sharpen",
         .help = "The sharpening alone. At 0% the picture is clean, and as soft as it was.",
         .unit = "%",
         .maximum = 200,
         .initial = 100.0}},
       {"denoise",
        {.name = "denoise",
         .label = "Denoise",
         .help = "The share of the noise that goes. At 0% the grain stays as it was.",
         .unit = "%",
         .maximum = 100,
         .initial = 100.0}}}};
  return shares;
}

const Stage* running_stage(const Chain& chain, std::string_view filter) {
  const auto found = std::ranges::find_if(chain, [&](const Stage& stage) { return stage.runs(filter); });
  return found != chain.end() ? &*found : nullptr;
}

const Stage* restoring_stage(const Chain& chain) {
  const Stage* upscale = running_stage(chain, "upscale");
  return upscale != nullptr ? upscale : running_stage(chain, "restore");
}

void set_light(Chain& chain, bool on) {
  const FilterSpec& light = find_filter("light");
  if (!on) std::erase_if(chain, is_plain_light);
  bool found = false;
  for (Stage& stage : chain) {
    if (stage.filter != &light) continue;
    stage.bypassed = !on;
    found = true;
  }
  if (on && !found) chain.emplace(std::find_if(chain.rbegin(), chain.rend(), does_more_than_reshape).base(), light);
}

bool is_reshaping(const Stage& stage) { return stage.filter->output_format != nullptr; }

Chain with_reshaping_of(Chain filters, const Chain& model) {
  const Stage* upscale = running_stage(model, "upscale");
  if (upscale != nullptr) {
    filters = with_upscale(filters, {.factor = 2});
    Settings& settings = filters[running_stage(filters, "upscale") - filters.data()].settings;
    for (const char* name : {"width", "height", "factor", "fit"}) settings.set(name, upscale->settings.value(name));
  }
  const auto middle = upscale != nullptr ? model.begin() + (upscale - model.data())
                                         : std::ranges::find_if(model, does_more_than_reshape);
  Chain chain;
  std::remove_copy_if(model.begin(), middle, std::back_inserter(chain), does_more_than_reshape);
  chain.insert(chain.end(), filters.begin(), filters.end());
  std::remove_copy_if(middle, model.end(), std::back_inserter(chain), does_more_than_reshape);
  return chain;
}

Chain unadjusted(Chain chain) {
  std::erase_if(chain, is_plain_light);
  for (const RestoringShare& share : restoring_shares()) share.set_percent(chain, "100");
  return chain;
}

}  // namespace whet::ui
