// What a phone stores beside a photograph: a gain map, a depth map, mattes or a short clip.
#pragma once

#include "media/stills/bytes.h"

namespace whet {

// Their names, such as "HDR gain map", for a JPEG, HEIF or AVIF file. Thumbnails do not count.
std::vector<std::string_view> extra_pictures(ByteSpan file);

struct IndexedPicture {
  std::size_t start = 0;  // in bytes from the start of the first
  bool is_preview = false;
};

// The pictures that a JPEG's headers announce after its own. They may be missing.
std::vector<IndexedPicture> indexed_pictures(ByteSpan jpeg);

}  // namespace whet
