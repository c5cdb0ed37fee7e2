#include "fuzz.h"
#include "media/tags/ambient_light.h"
#include "media/tags/camcorder_stamp.h"
#include "media/tags/inventory.h"
#include "media/tags/xmp.h"

void whet::fuzz::try_text(std::string_view text) {
  const ReadAt read = reader_of(text);
  const std::vector<TagBox> boxes = take_inventory(read, 0).boxes;
  const std::string movie = whole_box("trak", whole_box("tkhd", "video"));
  require(movie_with_tags(movie, boxes, true).size() <= whole_box("moov", movie).size() + room_for_tags(boxes));

  stamp_in_dv(text);
  stamp_in_h264(text);
  std::string xmp(text);
  remove_false_xmp(xmp, {.picture = true, .time = true});
  const std::string light = ambient_light_in_hevc(text);
  require(light.empty() || light.size() == kAmbientLightBytes);
}
