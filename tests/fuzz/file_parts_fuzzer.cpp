#include <tuple>

#include "fuzz.h"
#include "media/input/missing_parts.h"
#include "media/stills/file_notes.h"
#include "media/stills/heif_items.h"
#include "media/stills/read/heif_planes.h"
#include "media/stills/tiff_directories.h"

// What Whet lists of a file by itself: its texts, its missing parts, HEIF's items and TIFF's directories.
void whet::fuzz::try_text(std::string_view text) {
  const ByteSpan file = as_bytes(text);
  const ReadAt read = reader_of(text);
  std::ignore = std::tuple(has_missing_parts(read, text.size()), extended_xmp_in(file), photoshop_resource_names(file));
  ByteVector changed(file.begin(), file.end());
  add_texts(changed, notes_in(file).texts);

  const HeifItems items(file);
  std::ignore = std::tuple(items.unknown_names(), items.bytes_of(items.primary()), items.with_simple_references());
  const Rect part = framing_of(items, 64, 48).part;
  require(part.x >= 0 && part.y >= 0 && part.width > 0 && part.height > 0 && part.x + part.width <= 64 &&
          part.y + part.height <= 48);

  std::vector<std::string> left_out;
  const ByteVector tags = tiff_tags_alone(read, start_of_tiff(read).directory, left_out);
  require(start_of_tiff(reader_of(as_text(tags))).directory < tags.size());
}
