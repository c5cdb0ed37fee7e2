#include "fuzz.h"
#include "media/input/crop_tags.h"

void whet::fuzz::try_text(std::string_view text) {
  const ReadAt read = reader_of(text);
  for (const std::optional<CropTag>& tag : {matroska_crop(read, 0), matroska_crop(read, 1), quicktime_crop(read, 1)}) {
    require(!tag || (tag->cropped_width() > 0 && tag->cropped_width() <= tag->width && tag->cropped_height() > 0 &&
                     tag->cropped_height() <= tag->height));
  }
}
