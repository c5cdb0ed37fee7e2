// A still's EXIF, IPTC and XMP tags, and its texts. FFmpeg writes none, and reads the orientation only from JPEG.
// Whatever the original holds is kept, made true of the result, or named; and the result is read back to see.
#pragma once

#include "media/stills/picture_move.h"
#include "media/stills/still_origin.h"

namespace whet {

// EXIF's orientation, from 1 to 8, if the file states one.
std::optional<int> photo_orientation(ByteSpan file);

// The print resolution that EXIF states.
std::optional<double> tagged_dots_per_metre(const StillOrigin& original);

enum class Location : std::uint8_t { kKeep, kLeaveOut };

using TagNames = std::vector<std::string>;

// Gives `written`, a JPEG, PNG or TIFF, the original's tags, and returns the names of those that are left out.
TagNames add_photo_tags(ByteVector& written, const StillOrigin& original, const PictureMove& move, Location location);

// The same tags, for a format that has no place for texts, nor for IPTC's but in XMP.
struct TagBlocks {
  ByteVector exif;
  ByteVector xmp;
  TagNames left_out;
};
TagBlocks photo_tag_blocks(const StillOrigin& original, const PictureMove& move, Location location);

// For a result that can hold none of them.
TagNames photo_tag_names(const StillOrigin& original);

}  // namespace whet
