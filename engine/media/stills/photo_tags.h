// A still's EXIF, IPTC and XMP tags. FFmpeg writes none, and reads the orientation only from JPEG.
#pragma once

#include "media/stills/still_origin.h"

namespace whet {

// EXIF's orientation, from 1 to 8, if the file states one that its decoder has not obeyed.
std::optional<int> photo_orientation(ByteSpan file);

// The print resolution that EXIF states.
std::optional<double> tagged_dots_per_metre(const StillOrigin& original);

enum class Location : std::uint8_t { kKeep, kLeaveOut };

// Gives `written`, an upright JPEG, PNG or TIFF, those tags of the original that are still true of it.
// Throws Error if they cannot be moved, and leaves it as it was.
void add_photo_tags(ByteVector& written, const StillOrigin& original, Location location);

// The same tags, for a picture of that size in a format that has no place for IPTC's but in XMP.
struct TagBlocks {
  ByteVector exif;
  ByteVector xmp;
};
TagBlocks photo_tag_blocks(const StillOrigin& original, Location location, int width, int height);

}  // namespace whet
