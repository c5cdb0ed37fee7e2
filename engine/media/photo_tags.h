// A still's EXIF, IPTC and XMP tags. FFmpeg writes none, and reads the orientation only from JPEG.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

namespace whet {

// EXIF's orientation, from 1 to 8, if the file states one.
std::optional<int> photo_orientation(std::span<const std::uint8_t> file);

// `written`, an upright JPEG or PNG, with those tags of `original` that are still true of it.
// Empty if `original` has no tags. Throws Error if they cannot be moved.
std::vector<std::uint8_t> with_photo_tags(std::span<const std::uint8_t> written,
                                          std::span<const std::uint8_t> original);

}  // namespace whet
