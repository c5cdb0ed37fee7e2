#include "ui/model/upscaling.h"

#include "ui/model/chain_parts.h"

namespace whet::ui {

std::optional<std::size_t> upscale_choice_of(const Chain& chain) {
  const Stage* upscale = running_stage(chain, "upscale");
  if (upscale == nullptr) return 0;
  const auto size_of = [](const Chain& alone) { return shaped_like({}, alone); };
  for (std::size_t index = 1; index < kUpscaleChoices.size(); ++index) {
    if (size_of(with_upscale({}, *kUpscaleChoices.at(index).size)) == size_of({*upscale})) return index;
  }
  return std::nullopt;
}

void choose_upscale(ChainDocument& document, const PresetShelf& presets, std::size_t choice) {
  const std::optional<TargetSize>& size = kUpscaleChoices.at(choice).size;
  const std::optional<std::size_t> basis = presets.basis(document.chain(), document.origin());
  // In a preset that restores nothing, `upscale` took the place of nothing.
  const bool was_added = basis && restoring_stage(presets.entries()[*basis].preset.chain) == nullptr;
  document.revise([&](Chain& chain) {
    if (size) {
      chain = with_upscale(chain, *size);
    } else if (const Stage* upscale = running_stage(chain, "upscale"); upscale != nullptr && was_added) {
      chain.erase(chain.begin() + (upscale - chain.data()));
    } else {
      chain = without_upscale(chain);
    }
  });
}

}  // namespace whet::ui
