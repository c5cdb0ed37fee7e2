#include "media/tags/xmp.h"

#include <algorithm>
#include <array>

namespace whet {
namespace {

struct Property {
  std::string_view name;          // with its customary prefix
  bool ClipChanges::* falsified;  // null if it never stays
  std::string_view missed_as;     // empty if the file itself tells it
};

constexpr auto kFragile = std::to_array<Property>({
    {"xmp:Thumbnails", nullptr, ""},
    {"mwg-rs:Regions", &ClipChanges::picture, "XMP's regions and faces"},
    {"MP:RegionInfo", &ClipChanges::picture, "XMP's regions and faces"},
    {"Iptc4xmpExt:ImageRegion", &ClipChanges::picture, "XMP's regions and faces"},
    {"tiff:Orientation", &ClipChanges::picture, ""},
    {"tiff:ImageWidth", &ClipChanges::picture, ""},
    {"tiff:ImageLength", &ClipChanges::picture, ""},
    {"xmpDM:videoFrameSize", &ClipChanges::picture, ""},
    {"xmpDM:Tracks", &ClipChanges::time, "XMP's markers"},
    {"xmpDM:markers", &ClipChanges::time, "XMP's markers"},
    {"xmpDM:startTimecode", &ClipChanges::time, ""},
    {"xmpDM:altTimecode", &ClipChanges::time, ""},
    {"xmpDM:duration", &ClipChanges::time, ""},
});

constexpr std::size_t kNowhere = std::string::npos;

bool is_one_of(std::string_view characters, std::string_view text, std::size_t at) {
  return at < text.size() && characters.find(text[at]) != kNowhere;
}

// Just past the element or attribute whose name stands at `at`; nowhere if it is neither, or is never closed.
std::size_t end_of_property(std::string_view xmp, std::size_t at, std::string_view name) {
  const std::size_t after = at + name.size();
  const auto past = [&](std::string_view text, std::size_t from) {
    const std::size_t found = xmp.find(text, from);
    return found == kNowhere ? kNowhere : found + text.size();
  };
  if (is_one_of(" \t\r\n", xmp, at - 1) && is_one_of("=", xmp, after) && is_one_of("\"'", xmp, after + 1)) {
    return past(xmp.substr(after + 1, 1), after + 2);
  }
  if (!is_one_of("<", xmp, at - 1) || !is_one_of(" \t\r\n/>", xmp, after)) return kNowhere;
  const std::size_t content = past(">", after);
  if (content == kNowhere || xmp[content - 2] == '/') return content;
  return past("</" + std::string(name) + ">", content);
}

bool remove_property(std::string& xmp, std::string_view name) {
  // Markers may each state a duration, but a hostile packet must not take for ever.
  constexpr int kMostMentions = 1000;
  bool removed = false;
  std::size_t at = 1;
  for (int count = 0; count < kMostMentions && (at = xmp.find(name, at)) != kNowhere; ++count) {
    const std::size_t end = end_of_property(xmp, at, name);
    if (end == kNowhere) {
      at += name.size();
    } else {
      xmp.erase(at - 1, end - at + 1);
      removed = true;
    }
  }
  return removed;
}

}  // namespace

std::vector<std::string_view> remove_false_xmp(std::string& xmp, const ClipChanges& changes) {
  std::vector<std::string_view> missed;
  for (const Property& property : kFragile) {
    if (property.falsified != nullptr && !(changes.*property.falsified)) continue;
    if (remove_property(xmp, property.name) && !property.missed_as.empty()) missed.push_back(property.missed_as);
  }
  return missed;
}

}  // namespace whet
