#include "frei0r/effect.h"

#include <algorithm>
#include <utility>

#include "core/error.h"
#include "core/limits.h"
#include "core/text.h"
#include "filters/preset_library.h"
#include "filters/registry.h"
#include "frei0r/rgba.h"

namespace whet::frei0r {
namespace {

// MLT reads "um=gain=2" as a key frame at the time "um", and hands over "gain=2".
bool starts_with_a_parameter(std::string_view text) {
  const std::string_view first = trimmed(split(text, '=').front());
  return std::ranges::any_of(all_filters(), [&](const FilterSpec& filter) {
    return std::ranges::count(filter.parameters, first, &Parameter::name) > 0;
  });
}

Chain chain_of(const Controls& controls) {
  if (trimmed(controls.chain).empty()) {
    return PresetLibrary().find(trimmed(controls.preset).empty() ? Controls().preset : controls.preset).chain;
  }
  if (starts_with_a_parameter(controls.chain)) {
    throw UsageError("the chain '{}' lacks its first filter; in Kdenlive and melt, write 0= before the chain",
                     printable(controls.chain));
  }
  return parse_chain(controls.chain);
}

}  // namespace

bool Effect::apply(const Controls& controls, const std::uint8_t* in, std::uint8_t* out) {
  try {
    follow(controls);
    if (!chain_) return false;
    runner_.restart();
    const Frame result = runner_.run(unpacked(in, width_, height_));
    if (result.width() != width_ || result.height() != height_) {
      throw Error("the chain turns {}x{} into {}x{}, and a plug-in must keep the size; crop and scale in the editor",
                  width_, height_, result.width(), result.height());
    }
    pack(result, out);
    return true;
  } catch (const Error&) {
    chain_.reset();
    throw;
  }
}

// Hosts set every control before every frame, and strength may be animated, so a preset is read only when it changes.
void Effect::follow(const Controls& controls) {
  if (followed_ == controls) return;
  const std::optional<Controls> earlier = std::exchange(followed_, controls);
  if (!earlier || earlier->preset != controls.preset || earlier->chain != controls.chain) {
    chain_.reset();
    check_picture_size("the editor's picture", width_, height_, false);
    chain_ = chain_of(controls);
  }
  if (chain_) runner_.set_chain(with_strength(*chain_, controls.strength * strength_parameter().maximum));
}

}  // namespace whet::frei0r
