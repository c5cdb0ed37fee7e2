// What a clip's tag is about, going by its name.
#pragma once

#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

struct AVDictionary;

namespace whet {

using TagList = std::vector<std::pair<std::string, std::string>>;

TagList entries_of(const AVDictionary* tags);

// The one warning for them all. Each is named once.
std::string describe_lost_tags(std::string_view extension, std::span<const std::string> names);

// It describes the old encoding, and would be false of the new one.
bool is_stale_tag(std::string_view key);
// It tells where the clip was taken.
bool is_location_tag(std::string_view key);
// Drones and dashboard cameras write their place into subtitles.
bool states_coordinates(std::string_view text);

}  // namespace whet
