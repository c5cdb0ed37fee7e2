// The boxes in which MP4 and QuickTime hold tags: taking them out of a `moov`, and putting them into another.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace whet {

struct TagBox {
  enum class Place : std::uint8_t {
    kMovie,     // straight inside `moov` or `trak`
    kUserData,  // inside its `udta`
    kItunes,    // in the list of `udta/meta`
    kKeyed,     // in the list of a `meta` with `keys`, as phones write it
    kXmp,       // MP4 and QuickTime each have a place of their own for it
    kSample,    // in the description of the video's samples
  };
  enum class Owner : std::uint8_t { kFile, kVideo, kOtherTrack };

  Place place = Place::kUserData;
  Owner owner = Owner::kFile;
  std::string type;  // four bytes, or a key
  std::string content;

  bool operator==(const TagBox&) const = default;
};

// What begins the content of the `uuid` box in which MP4 holds XMP.
inline constexpr std::string_view kXmpUuid = "\xbe\x7a\xcf\xcb\x97\xa9\x42\xe8\x9c\x71\x99\x94\x91\xe3\xaf\xac";

// Everything in the content of a `moov` that is not needed to play it. `video` counts the tracks from 0.
std::vector<TagBox> tag_boxes_in(std::string_view movie, int video);

TagBox keyed_text(std::string key, std::string_view text);
// As Android writes it, from a place in ISO 6709.
TagBox location_box(std::string_view place);

// The whole `moov` with that content, whose first track is the video, and with `tags` in place of its own of those
// types. In MP4, XMP's box follows it.
std::string movie_with_tags(std::string_view movie, std::span<const TagBox> tags, bool is_mp4);
// At most so much is added by them.
std::size_t room_for_tags(std::span<const TagBox> tags);

std::string whole_box(std::string_view type, std::string_view content);

}  // namespace whet
