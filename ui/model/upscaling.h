// The sizes that the Upscale control offers, and how it edits the chain.
#pragma once

#include <array>

#include "filters/target_size.h"
#include "ui/model/preset_shelf.h"

namespace whet::ui {

struct UpscaleChoice {
  const char* label;
  std::optional<TargetSize> size;
};

inline constexpr std::array<UpscaleChoice, 5> kUpscaleChoices{{{"Off", std::nullopt},
                                                               {"2×", TargetSize{.factor = 2}},
                                                               {"To 720p", TargetSize{.width = 1280, .height = 720}},
                                                               {"To 1080p", TargetSize{.width = 1920, .height = 1080}},
                                                               {"To 4K", TargetSize{.width = 3840, .height = 2160}}}};

// Its index; nothing for a size that was set another way.
std::optional<std::size_t> upscale_choice_of(const Chain& chain);
void choose_upscale(ChainDocument& document, const PresetShelf& presets, std::size_t choice);

}  // namespace whet::ui
