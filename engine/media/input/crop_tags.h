// Reads the margins that Matroska and QuickTime ask a player to leave out. FFmpeg passes them on only from 7.1.
#pragma once

#include <cstdint>
#include <optional>

#include "media/node_tree.h"

namespace whet {

struct CropTag {
  int width = 0;  // as stored
  int height = 0;
  int left = 0;
  int top = 0;
  int right = 0;
  int bottom = 0;
  bool states_pixel_aspect = false;  // outright, and not by way of a display size

  int cropped_width() const { return width - left - right; }
  int cropped_height() const { return height - top - bottom; }
  // It removes something, and leaves something.
  bool is_usable() const;
  bool operator==(const CropTag&) const = default;
};

// Both give a usable tag or none, whatever the bytes are. `ordinal` counts video tracks from 0.
std::optional<CropTag> matroska_crop(const ReadAt& read, int ordinal);
std::optional<CropTag> quicktime_crop(const ReadAt& read, std::uint32_t track_id);

}  // namespace whet
