#include "filters/target_size.h"

#include <algorithm>
#include <cmath>

#include "core/error.h"
#include "core/limits.h"
#include "core/text.h"
#include "filters/registry.h"

namespace whet {
namespace {

std::optional<int> side_from(std::string_view text) {
  const std::optional<double> number = parse_number(text);
  if (!number || *number < 1 || *number > kMaxVideoSide || *number != std::floor(*number)) return std::nullopt;
  return static_cast<int>(*number);
}

std::optional<TargetSize> sides_from(std::string_view text) {
  const auto parts = split(text, 'x');
  if (parts.size() != 2 || !side_from(parts[0]) || !side_from(parts[1])) return std::nullopt;
  return TargetSize{.width = *side_from(parts[0]), .height = *side_from(parts[1])};
}

std::optional<TargetSize> box_from(std::string_view text) {
  std::string name = lower_case(text);
  if (name == "4k") name = "2160p";
  if (name == "8k") name = "4320p";
  if (!name.ends_with('p')) return sides_from(name);
  name.pop_back();
  const std::optional<int> height = side_from(name);
  if (!height) return std::nullopt;
  return TargetSize{.width = 2 * static_cast<int>(std::ceil(*height * 16.0 / 9 / 2)), .height = *height};
}

void set_size(Settings& settings, const TargetSize& size, std::string_view fit) {
  const Value automatic;
  settings.set("factor", size.factor ? Value(*size.factor) : automatic);
  settings.set("width", size.factor ? automatic : Value(static_cast<double>(size.width)));
  settings.set("height", size.factor ? automatic : Value(static_cast<double>(size.height)));
  settings.set_from_text("fit", size.factor ? "off" : fit);
}

Chain::iterator find_running(Chain& chain, std::string_view filter) {
  return std::ranges::find_if(chain, [&](const Stage& stage) { return stage.runs(filter); });
}

}  // namespace

std::pair<int, int> parse_size(std::string_view text) {
  const std::optional<TargetSize> size = sides_from(text);
  if (!size) throw UsageError("'{}' is not a size; write it like 1280x720", printable(text));
  return {size->width, size->height};
}

TargetSize parse_box(std::string_view text) {
  const std::optional<TargetSize> box = box_from(text);
  if (!box) throw UsageError("'{}' is not a size; write it like 720p, 1080p, 4k or 1280x720", printable(text));
  return *box;
}

TargetSize parse_target_size(std::string_view text) {
  const bool is_factor = lower_case(text).ends_with('x');
  if (const auto factor = is_factor ? parse_number(text.substr(0, text.size() - 1)) : std::nullopt) {
    return {.factor = factor};
  }
  const std::optional<TargetSize> box = box_from(text);
  if (!box) throw UsageError("'{}' is not a size; write it like 2x, 720p, 1080p, 4k or 1280x720", printable(text));
  return *box;
}

Chain with_fit(Chain chain, const TargetSize& box) {
  set_size(chain.emplace_back(find_filter("scale")).settings, box, "down");
  return chain;
}

Chain with_upscale(Chain chain, const TargetSize& size) {
  auto replaced = find_running(chain, "upscale");
  if (replaced == chain.end()) replaced = find_running(chain, "restore");
  Stage upscale(find_filter("upscale"));
  std::ptrdiff_t place = 0;
  if (replaced != chain.end()) {
    upscale = stage_like("upscale", replaced->settings);
    place = replaced - chain.begin();
    chain.erase(replaced);
  }
  set_size(upscale.settings, size, "up");
  const auto reshapes = [](const Stage& stage) { return !stage.bypassed && is_geometry(*stage.filter); };
  const auto first = chain.begin() + place;
  const auto last = std::find_if(chain.rbegin(), std::make_reverse_iterator(first), reshapes).base();
  // `light` brightens what has been cleaned, so it stays behind.
  const auto is_not_light = [](const Stage& stage) { return stage.filter->name != "light"; };
  chain.insert(std::stable_partition(first, last, is_not_light), std::move(upscale));
  check_chain(chain);
  return chain;
}

Chain followed_by(Chain preset, Chain filters, bool upscaling) {
  const auto restore = find_running(preset, "restore"), upscale = find_running(filters, "upscale");
  if (upscaling && restore != preset.end() && upscale != filters.end()) {
    *restore = std::move(*upscale);
    filters.erase(upscale);
  }
  preset.insert(preset.end(), filters.begin(), filters.end());
  check_chain(preset);
  return preset;
}

Chain without_upscale(Chain chain) {
  const auto upscale = find_running(chain, "upscale");
  if (upscale != chain.end()) *upscale = stage_like("restore", upscale->settings);
  return chain;
}

}  // namespace whet
