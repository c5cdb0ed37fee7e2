#include <tuple>

#include "fuzz.h"
#include "media/stills/extra_pictures.h"
#include "media/stills/image_format.h"
#include "media/stills/still_headers.h"

// JPEG's segments, PNG's and WebP's chunks, and HEIF's boxes.
void whet::fuzz::try_text(std::string_view text) {
  const ByteVector file(text.begin(), text.end());
  std::ignore = std::tuple(image_format(file), extra_pictures(file), png_code_points(file), has_own_gamma(file));

  const ByteVector whole_chunks = complete_part_of_webp(file);
  require(whole_chunks.size() <= file.size() && complete_part_of_webp(whole_chunks).empty());

  ByteVector changed = file;
  set_dots_per_metre(changed, 10000);
  require(changed == file || dots_per_metre(changed) == 10000);
  std::ignore = dots_per_metre(file);
  add_png_colours(changed, file, {.transfer = 16, .primaries = 9});
}
