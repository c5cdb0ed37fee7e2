// The tags that state places in a still's picture: faces, the subject, a map's coordinates, a panorama's extent.
#include <fmt/core.h>

#include <cmath>
#include <map>

#include "core/text.h"
#include "media/stills/bytes.h"
#include "media/stills/tag_set.h"

namespace whet {
namespace {

void remove_by_name(TagSet& tags, const char* name, std::initializer_list<std::string_view> beginnings) {
  const bool any = tags.remove_if([&](const Exiv2::Metadatum& tag) {
    return std::ranges::any_of(beginnings,
                               [key = tag.key()](std::string_view start) { return key.starts_with(start); });
  });
  if (any) tags.left_out.emplace_back(name);
}

// By their keys, for Exiv2 finds one only by going through them all.
class XmpNumbers {
 public:
  explicit XmpNumbers(Exiv2::XmpData& xmp) {
    for (Exiv2::Xmpdatum& tag : xmp) tags_[tag.key()] = &tag;
  }

  bool has(const std::string& key) const { return tags_.contains(key); }
  std::string text(const std::string& key) const { return has(key) ? tags_.at(key)->toString() : ""; }
  std::optional<double> get(const std::string& key) const { return parse_number(trimmed(text(key))); }
  // Only if it is there.
  void set(const std::string& key, double value, int decimals) {
    if (has(key)) tags_.at(key)->setValue(fmt::format("{:.{}f}", value, decimals));
  }

 private:
  std::map<std::string, Exiv2::Xmpdatum*> tags_;
};

// A centre and a size, in shares of the picture.
struct Area {
  SharePoint centre;
  double width = 0;
  double height = 0;
};

// As much of it as is shown; nothing if its centre is not.
std::optional<Area> moved_area(const Area& area, const PictureMove& move) {
  if (move.may_crop() && !move(area.centre).is_inside()) return std::nullopt;
  const auto corner = [&](double side) {
    const SharePoint point = move({area.centre.x + side * area.width / 2, area.centre.y + side * area.height / 2});
    return SharePoint{std::clamp(point.x, 0.0, 1.0), std::clamp(point.y, 0.0, 1.0)};
  };
  const SharePoint a = corner(-1);
  const SharePoint b = corner(1);
  return Area{{(a.x + b.x) / 2, (a.y + b.y) / 2}, std::abs(a.x - b.x), std::abs(a.y - b.y)};
}

constexpr std::string_view kRegions = "Xmp.mwg-rs.Regions";
constexpr std::string_view kRegionList = "Xmp.mwg-rs.Regions/mwg-rs:RegionList[";
constexpr const char* kFaces = "the faces and other regions";

// False if it is not shown, or is stated in a way that is not known.
bool move_region(XmpNumbers& numbers, const std::string& region, const PictureMove& move) {
  const std::string area = region + "/mwg-rs:Area/stArea:";
  const std::optional<double> x = numbers.get(area + "x");
  const std::optional<double> y = numbers.get(area + "y");
  if (!x || !y || (numbers.has(area + "unit") && numbers.text(area + "unit") != "normalized")) return false;
  const std::optional<Area> moved =
      moved_area({{*x, *y}, numbers.get(area + "w").value_or(0), numbers.get(area + "h").value_or(0)}, move);
  if (!moved) return false;
  numbers.set(area + "x", moved->centre.x, 6);
  numbers.set(area + "y", moved->centre.y, 6);
  numbers.set(area + "w", moved->width, 6);
  numbers.set(area + "h", moved->height, 6);
  // A circle's diameter is a share of the shorter side.
  const double growth =
      move.scale_x() * std::min(move.stored_width, move.stored_height) / std::min(move.width, move.height);
  numbers.set(area + "d", numbers.get(area + "d").value_or(0) * growth, 6);
  return true;
}

// The Metadata Working Group's, which phones and photo managers write for the stored picture.
void move_regions(TagSet& tags, const PictureMove& move) {
  XmpNumbers numbers(tags.xmp);
  numbers.set("Xmp.mwg-rs.Regions/mwg-rs:AppliedToDimensions/stDim:w", move.width, 0);
  numbers.set("Xmp.mwg-rs.Regions/mwg-rs:AppliedToDimensions/stDim:h", move.height, 0);
  std::map<std::string, std::string> renumbered;
  const auto region_at = [](std::size_t number) { return fmt::format("{}{}]", kRegionList, number); };
  std::size_t count = 0;
  while (numbers.has(region_at(count + 1))) {
    const std::string region = region_at(++count);
    if (move_region(numbers, region, move)) renumbered.emplace(region, region_at(renumbered.size() + 1));
  }
  if (renumbered.empty()) {
    remove_by_name(tags, kFaces, {kRegions});
    return;
  }
  if (renumbered.size() < count) tags.left_out.emplace_back("the faces and other regions that are not shown");
  Exiv2::XmpData kept;
  for (const Exiv2::Xmpdatum& tag : tags.xmp) {
    const std::string key = tag.key();
    if (!key.starts_with(kRegionList)) {
      kept.add(tag);
      continue;
    }
    const auto region = renumbered.find(key.substr(0, key.find(']') + 1));
    const bool is_false_angle = move.turns() && (key.ends_with(":Rotation") || key.ends_with(":AngleInfoRoll"));
    if (region == renumbered.end() || is_false_angle) continue;
    kept.add(Exiv2::XmpKey(region->second + key.substr(region->first.size())), &tag.value());
  }
  tags.xmp = kept;
}

// A point in pixels, and then a diameter, or a width and a height.
bool move_subject(Exiv2::Exifdatum& tag, const PictureMove& move) {
  const auto number = [&](int index) -> double { return std::cmp_less(index, tag.count()) ? tag.toFloat(index) : 0; };
  const Area area{{number(0) / move.stored_width, number(1) / move.stored_height},
                  number(2) / move.stored_width,
                  number(3) / move.stored_height};
  const bool is_box = tag.count() == 4;
  const std::optional<Area> moved = moved_area(is_box ? area : Area{area.centre}, move);
  if (!moved || !std::isfinite(number(0) + number(1) + number(2) + number(3))) return false;
  const std::array numbers{moved->centre.x * move.width, moved->centre.y * move.height,
                           is_box ? moved->width * move.width : number(2) * move.scale_x(),
                           moved->height * move.height};
  Exiv2::UShortValue value;
  for (const double one : std::span(numbers).first(std::min<std::size_t>(tag.count(), numbers.size()))) {
    value.value_.push_back(static_cast<std::uint16_t>(std::lround(std::clamp(one, 0.0, 65535.0))));
  }
  tag.setValue(&value);
  return true;
}

void move_subjects(TagSet& tags, const PictureMove& move) {
  for (const char* key : {"Exif.Photo.SubjectArea", "Exif.Photo.SubjectLocation"}) {
    const auto tag = tags.exif.findKey(Exiv2::ExifKey(key));
    if (tag != tags.exif.end() && !move_subject(*tag, move)) remove_by_name(tags, "the subject's place", {key});
  }
}

// From these, programs work out the sensor's size and the field of view.
void scale_focal_plane(TagSet& tags, const PictureMove& move) {
  auto across = tags.exif.findKey(Exiv2::ExifKey("Exif.Photo.FocalPlaneXResolution"));
  auto down = tags.exif.findKey(Exiv2::ExifKey("Exif.Photo.FocalPlaneYResolution"));
  if (across == tags.exif.end() || down == tags.exif.end() || across->count() == 0 || down->count() == 0) return;
  const double x = (move.turn.swaps ? down : across)->toFloat(0) * move.scale_x();
  const double y = (move.turn.swaps ? across : down)->toFloat(0) * move.scale_y();
  const auto fraction = [](double value) {
    return Exiv2::URational(std::llround(value > 0 ? std::min(value * 100, double{UINT32_MAX}) : 0), 100);
  };
  *across = fraction(x);
  *down = fraction(y);
}

// Its numbers count pixels of the whole sphere, of which the picture may be a part.
void move_panorama(TagSet& tags, const PictureMove& move) {
  XmpNumbers numbers(tags.xmp);
  const auto move_axis = [&](const std::string& side, const std::string& edge, double start, double share, int pixels) {
    const std::string area = "Xmp.GPano.CroppedAreaImage" + side + "Pixels";
    const std::string whole = "Xmp.GPano.FullPano" + side + "Pixels";
    const std::string offset = "Xmp.GPano.CroppedArea" + edge + "Pixels";
    const double before = numbers.get(area).value_or(0);
    if (before <= 0) return;
    const double scale = pixels / (before * share);
    numbers.set(offset, (numbers.get(offset).value_or(0) + start * before) * scale, 0);
    numbers.set(whole, numbers.get(whole).value_or(0) * scale, 0);
    numbers.set(area, pixels, 0);
  };
  move_axis("Width", "Left", move.part->left, move.part->width, move.width);
  move_axis("Height", "Top", move.part->top, move.part->height, move.height);
}

// GeoTIFF's tags.
class MapTags {
 public:
  explicit MapTags(TagSet& tags) : tags_(tags) {}

  void remove() {
    const bool any = tags_.remove_if([](const Exiv2::Metadatum& tag) {
      return tag.key().starts_with("Exif.Image.") && std::ranges::count(kAll, tag.tag()) > 0;
    });
    if (any) tags_.left_out.emplace_back("the map's coordinates");
  }

  // For a picture that is not turned. False if they cannot be moved.
  bool follow(const PictureMove& move) {
    std::vector<double> scale = doubles(kPixelScale);
    std::vector<double> ties = doubles(kTiePoints);
    std::vector<double> matrix = doubles(kTransformation);
    const auto is_sound = [&](std::uint16_t number, bool has_its_count) {
      return has_its_count || find(number) == nullptr;
    };
    if (find(kCameraModel) != nullptr || !is_sound(kPixelScale, scale.size() >= 2) ||
        !is_sound(kTiePoints, !ties.empty() && ties.size() % 6 == 0) ||
        !is_sound(kTransformation, matrix.size() == 16)) {
      return false;
    }
    const std::array steps{1 / move.scale_x(), 1 / move.scale_y()};
    const std::array corner{move.part->left * move.stored_width, move.part->top * move.stored_height};
    for (const std::size_t axis : {0, 1}) {
      // The old place of the new place 0.
      const double start = corner.at(axis) + (counts_from_centres() ? (steps.at(axis) - 1) / 2 : 0);
      // Many readers expect a lone tie point at the corner.
      if (ties.size() == 6 && !scale.empty()) {
        ties[3 + axis] += (axis == 0 ? 1 : -1) * (start - std::exchange(ties[axis], start)) * scale[axis];
      }
      for (std::size_t at = axis; at < ties.size(); at += 6) ties[at] = (ties[at] - start) / steps.at(axis);
      if (!scale.empty()) scale[axis] *= steps.at(axis);
      for (std::size_t row = 0; row < matrix.size(); row += 4) {
        matrix[row + 3] += matrix[row + axis] * start;
        matrix[row + axis] *= steps.at(axis);
      }
    }
    set(kPixelScale, scale);
    set(kTiePoints, ties);
    set(kTransformation, matrix);
    return true;
  }

 private:
  static constexpr std::uint16_t kPixelScale = 33550;
  static constexpr std::uint16_t kTiePoints = 33922;
  static constexpr std::uint16_t kTransformation = 34264;
  static constexpr std::uint16_t kKeys = 34735;
  static constexpr std::uint16_t kCameraModel = 50844;
  static constexpr auto kAll =
      std::to_array<std::uint16_t>({kPixelScale, kTiePoints, kTransformation, kKeys, 34736, 34737, kCameraModel});

  Exiv2::Exifdatum* find(std::uint16_t number) const {
    const auto tag = tags_.exif.findKey(Exiv2::ExifKey(number, "Image"));
    return tag != tags_.exif.end() ? &*tag : nullptr;
  }

  std::vector<double> doubles(std::uint16_t number) const {
    const Exiv2::Exifdatum* tag = find(number);
    const auto* value = tag != nullptr ? dynamic_cast<const Exiv2::DoubleValue*>(&tag->value()) : nullptr;
    return value != nullptr ? value->value_ : std::vector<double>();
  }

  void set(std::uint16_t number, const std::vector<double>& numbers) {
    Exiv2::DoubleValue value;
    value.value_ = numbers;
    if (!numbers.empty()) find(number)->setValue(&value);
  }

  // The keys come in fours: an id, two numbers that say where its value is, and the value.
  bool counts_from_centres() const {
    constexpr float kRasterType = 1025;
    constexpr float kPixelIsPoint = 2;
    const Exiv2::Exifdatum* keys = find(kKeys);
    for (int at = 4; keys != nullptr && std::cmp_less(at + 3, keys->count()); at += 4) {
      if (keys->toFloat(at) == kRasterType) return keys->toFloat(at + 3) == kPixelIsPoint;
    }
    return false;
  }

  TagSet& tags_;
};

// They state turns, faces and focus points in many ways, and hold previews. Apple's have none of these.
void remove_makers_notes(TagSet& tags) {
  if (const auto note = tags.exif.findKey(Exiv2::ExifKey("Exif.Photo.MakerNote")); note != tags.exif.end()) {
    ByteVector bytes(note->size());
    note->copy(bytes.data(), Exiv2::bigEndian);
    if (has_at(bytes, 0, "Apple iOS")) return;
  }
  if (tags.remove_if([](const Exiv2::Metadatum& tag) { return is_makers_note(tag.key()); })) {
    tags.left_out.push_back(name_of_tag("Exif.Photo.MakerNote"));
  }
}

// A long tag of unknown meaning may show what was cropped away.
void remove_possible_pictures(TagSet& tags) {
  constexpr int kSmallestPicture = 512;
  tags.remove_if([&](const Exiv2::Metadatum& tag) {
    const std::string key = tag.key();
    if (std::cmp_less(tag.size(), kSmallestPicture)) return false;
    const bool is_unknown = key.find(".0x") != std::string::npos &&
                            (tag.typeId() == Exiv2::undefined || tag.typeId() == Exiv2::unsignedByte);
    // A JPEG and a PNG begin so in Base64.
    const bool is_picture =
        key.starts_with("Xmp.") && (tag.toString().starts_with("/9j/") || tag.toString().starts_with("iVBOR"));
    if (!is_unknown && !is_picture && key != "Iptc.Application2.Preview") return false;
    tags.left_out.push_back(name_of_tag(key));
    return true;
  });
}

}  // namespace

void move_tags(TagSet& tags, const PictureMove& move) {
  for (const auto& [key, side] :
       {std::pair("Exif.Photo.PixelXDimension", move.width), {"Exif.Photo.PixelYDimension", move.height}}) {
    if (const auto tag = tags.exif.findKey(Exiv2::ExifKey(key)); tag != tags.exif.end())
      *tag = static_cast<std::uint32_t>(side);
  }
  if (!move.changes()) return;
  remove_makers_notes(tags);
  if (move.may_crop()) remove_possible_pictures(tags);
  // Programs differ on whether these are of the stored picture or the upright one.
  if (move.turns() || move.may_crop()) {
    remove_by_name(tags, "Microsoft's and ACDSee's face regions", {"Xmp.MP.RegionInfo", "Xmp.acdsee-rs."});
    remove_by_name(tags, "Camera Raw's crop and masks",
                   {"Xmp.crs.Crop", "Xmp.crs.HasCrop", "Xmp.crs.Retouch", "Xmp.crs.RedEye", "Xmp.crs.MaskGroup",
                    "Xmp.crs.PaintBased", "Xmp.crs.GradientBased", "Xmp.crs.CircularGradient"});
  }
  remove_by_name(tags, "IPTC's regions", {"Xmp.iptcExt.ImageRegion", "Xmp.Iptc4xmpExt.ImageRegion"});
  remove_by_name(tags, "XMP's copy of the subject's place and the sensor's resolution",
                 {"Xmp.exif.SubjectArea", "Xmp.exif.SubjectLocation", "Xmp.exif.FocalPlane"});
  if (move.part) {
    move_regions(tags, move);
    move_subjects(tags, move);
    scale_focal_plane(tags, move);
  } else {
    remove_by_name(tags, kFaces, {kRegions});
    remove_by_name(tags, "the subject's place", {"Exif.Photo.SubjectArea", "Exif.Photo.SubjectLocation"});
    remove_by_name(tags, "the sensor's resolution", {"Exif.Photo.FocalPlane"});
  }
  const bool keeps_its_axes = move.part && !move.turns();
  if (keeps_its_axes) {
    move_panorama(tags, move);
  } else {
    remove_by_name(tags, "the panorama's projection", {"Xmp.GPano."});
  }
  if (MapTags map(tags); !keeps_its_axes || !map.follow(move)) map.remove();
}

}  // namespace whet
