#include "media/stills/phone_heic.h"

#include "core/text.h"
#include "media/stills/stills.h"

namespace whet::test {
namespace {

std::string two(std::size_t value) { return big_endian_bytes(value, 2); }
std::string four(std::size_t value) { return big_endian_bytes(value); }
std::string box(const char* type, const std::string& data) { return four(8 + data.size()) + type + data; }
std::string full_box(const char* type, const std::string& data) { return box(type, four(0) + data); }

class HeifItems {
 public:
  // Returns its number. The first is the main picture, and the rest are hidden.
  int add(const char* type, const std::string& bytes, const std::vector<std::string>& properties) {
    const int id = ++count_;
    names_ += box("infe", four(2 << 24 | int{id > 1}) + two(id) + two(0) + type + '\0');
    places_ += two(id) + two(0) + two(1) + four(brands_.size() + 8 + data_.size()) + four(bytes.size());
    data_ += bytes;
    links_ += two(id) + static_cast<char>(properties.size());
    for (const std::string& property : properties) {
      properties_ += property;
      links_ += static_cast<char>(0x80 | ++property_count_);
    }
    return id;
  }

  std::string file(const std::string& references) const {
    return brands_ + box("mdat", data_) +
           full_box("meta", full_box("hdlr", four(0) + "pict" + std::string(13, '\0')) + full_box("pitm", two(1)) +
                                full_box("iinf", two(count_) + names_) + full_box("iref", references) +
                                box("iprp", box("ipco", properties_) + full_box("ipma", four(count_) + links_)) +
                                full_box("iloc", two(0x4400) + two(count_) + places_));
  }

 private:
  std::string brands_ = box("ftyp", "heic" + four(0) + "mif1heic");
  std::string data_;
  std::string names_;
  std::string places_;
  std::string properties_;
  std::string links_;
  int count_ = 0;
  int property_count_ = 0;
};

}  // namespace

std::string phone_heic(const TemporaryFolder& folder, const std::string& picture, const PhoneHeic& form) {
  ffmpeg(folder,
         fmt::format("-i {0} -vf untile=2x2,scale=out_range={1}:out_color_matrix={2},format={3} -color_range {1}"
                     " -colorspace {2} -c:v libx265 -preset ultrafast"
                     " -x265-params log-level=none:keyint=1:qp=4:info=0 tiles.mp4",
                     picture, form.range, form.matrix, form.pixel_format));
  const std::string clip = folder.read("tiles.mp4");
  const std::size_t at = clip.rfind("hvcC") - 4;
  const std::string settings =
      clip.substr(at, static_cast<std::uint8_t>(clip[at + 2]) << 8 | static_cast<std::uint8_t>(clip[at + 3]));
  const std::string tile_size = full_box("ispe", four(128) + four(64));

  HeifItems items;
  std::vector properties{full_box("ispe", four(form.width) + four(form.height))};
  if (!form.profile.empty()) properties.push_back(box("colr", "prof" + form.profile));
  properties.push_back(box("irot", {static_cast<char>(form.quarter_turns)}));
  if (form.mirrored) properties.push_back(box("imir", "\1"));
  items.add("grid", "\0\1\1\1"s + four(form.grid_width > 0 ? form.grid_width : form.width) + four(form.height),
            properties);
  std::string tiles;
  std::string tile;
  const std::string packets = ffprobe(folder, "tiles.mp4", "packet=size,pos");
  for (const std::string_view line : split(packets, '\n')) {
    const auto fields = split(line, ',');
    tile = clip.substr(parse_number(fields[1]).value(), parse_number(fields[0]).value());
    tiles += two(items.add("hvc1", tile, {settings, tile_size}));
  }
  std::string references = box("dimg", two(1) + two(4) + tiles);
  std::string targets = two(1) + two(1);
  if (form.tone_mapped) targets = two(2) + two(1) + two(items.add("tmap", "\0"s, {properties.front()}));
  if (!form.exif.empty()) {
    references += box("cdsc", two(items.add("Exif", four(6) + "Exif\0\0"s + form.exif, {})) + targets);
  }
  if (!form.auxiliary.empty()) {
    const int id = items.add("hvc1", tile, {settings, tile_size, full_box("auxC", form.auxiliary + '\0')});
    references += box("auxl", two(id) + targets);
  }
  return items.file(references);
}

}  // namespace whet::test
