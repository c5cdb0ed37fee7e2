#include "media/tags/tag_names.h"

extern "C" {
#include <libavutil/dict.h>
}

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <set>

#include "core/text.h"

namespace whet {
namespace {

bool mentions(std::string_view text, std::initializer_list<std::string_view> words) {
  const std::string lower = lower_case(text);
  return std::ranges::any_of(words, [&](std::string_view word) { return lower.find(word) != std::string::npos; });
}

}  // namespace

TagList entries_of(const AVDictionary* tags) {
  TagList entries;
  const AVDictionaryEntry* entry = nullptr;
  while ((entry = av_dict_get(tags, "", entry, AV_DICT_IGNORE_SUFFIX)) != nullptr) {
    entries.emplace_back(entry->key, entry->value);
  }
  return entries;
}

std::string describe_lost_tags(std::string_view extension, std::span<const std::string> names) {
  constexpr std::size_t kMostNamed = 24;
  std::set<std::string_view> met;
  std::string list;
  for (const std::string& name : names) {
    if (met.insert(name).second && met.size() <= kMostNamed) list += (list.empty() ? "" : "; ") + name;
  }
  if (met.size() > kMostNamed) list += fmt::format("; and {} more", met.size() - kMostNamed);
  return fmt::format("tags left out of the .{}: {}", extension, list);
}

bool is_stale_tag(std::string_view key) {
  constexpr auto kStale = std::to_array<std::string_view>(
      {"encoder", "major_brand", "minor_version", "compatible_brands", "duration", "bps", "number_of_", "_statistics",
       "rotate", "vendor_id", "alpha_mode", "variant_bitrate"});
  const std::string lower = lower_case(key);
  return std::ranges::any_of(kStale, [&](std::string_view stale) { return lower.starts_with(stale); });
}

bool is_location_tag(std::string_view key) {
  return key == "loci" || mentions(key, {"location", "gps", "xyz", "latitude", "longitude", "altitude", "coordinates"});
}

bool states_coordinates(std::string_view text) {
  return mentions(text, {"gps(", "gps (", "gps:", "latitude:", "latitude :", "$gprmc", "$gnrmc", "$gpgga"});
}

}  // namespace whet
