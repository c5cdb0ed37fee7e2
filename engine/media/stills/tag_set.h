// A still's tags as Exiv2 holds them, and what must be done to keep them true of a result.
#pragma once

#include <exiv2/exif.hpp>
#include <exiv2/iptc.hpp>
#include <exiv2/xmp_exiv2.hpp>

#include <string>
#include <string_view>
#include <vector>

#include "media/stills/picture_move.h"

namespace whet {

struct TagSet {
  Exiv2::ExifData exif;
  Exiv2::IptcData iptc;
  Exiv2::XmpData xmp;
  std::vector<std::string> left_out;  // by name

  bool empty() const { return exif.empty() && iptc.empty() && xmp.empty(); }

  // Removes each tag for which is_unwanted(tag) holds, and returns whether there was one.
  bool remove_if(const auto& is_unwanted) {
    bool any = false;
    const auto sift = [&]<typename Tags>(Tags& all) {
      Tags kept;
      for (const auto& tag : all) {
        if (is_unwanted(tag)) {
          any = true;
        } else {
          kept.add(tag);
        }
      }
      all = kept;
    };
    sift(exif);
    sift(iptc);
    sift(xmp);
    return any;
  }
};

// Exiv2 gives each maker's notes groups of their own.
bool is_makers_note(std::string_view key);
// Such as "the tag Artist". All of a structure or a list, and all of a maker's notes, have one name.
std::string name_of_tag(const std::string& key);
// The key of the XMP property of which this may be a part.
inline std::string property_of(const std::string& key) { return key.substr(0, key.find_first_of("[/")); }

// Those that describe the old file, or hold its pixels.
void remove_stale_tags(TagSet& tags);
void remove_the_place(TagSet& tags);
// Those that state places in the picture are moved with it, or else removed.
void move_tags(TagSet& tags, const PictureMove& move);

}  // namespace whet
