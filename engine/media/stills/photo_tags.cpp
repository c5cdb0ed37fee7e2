#include "media/stills/photo_tags.h"

#include <exiv2/convert.hpp>
#include <exiv2/error.hpp>
#include <exiv2/image.hpp>

#include <algorithm>
#include <cmath>
#include <map>
#include <mutex>
#include <set>

#include "core/error.h"
#include "core/text.h"
#include "media/stills/file_notes.h"
#include "media/stills/file_parts.h"
#include "media/stills/image_format.h"
#include "media/stills/still_headers.h"
#include "media/stills/tag_set.h"
#include "media/tags/tag_names.h"

namespace whet {
namespace {

// Exiv2's XMP parser has global state.
std::unique_lock<std::mutex> take_exiv2() {
  static std::mutex mutex;
  std::unique_lock lock(mutex);
  Exiv2::LogMsg::setLevel(Exiv2::LogMsg::mute);
  return lock;
}

// Null for a format that Exiv2 does not know. It reads from `file`, which must outlive it.
std::unique_ptr<Exiv2::Image> open_image(ByteSpan file) {
  const auto size = static_cast<long>(file.size());
  if (Exiv2::ImageFactory::getType(file.data(), size) == Exiv2::ImageType::none) return nullptr;
  std::unique_ptr<Exiv2::Image> image(Exiv2::ImageFactory::open(file.data(), size).release());
  image->readMetadata();
  return image;
}

void append(TagNames& names, const TagNames& more) { names.insert(names.end(), more.begin(), more.end()); }

void add_xmp(std::string_view packet, TagSet& tags) {
  Exiv2::XmpData xmp;
  if (!packet.empty() && Exiv2::XmpParser::decode(xmp, std::string(packet)) != 0) {
    tags.left_out.emplace_back("XMP, which is damaged");
    return;
  }
  for (const Exiv2::Xmpdatum& tag : xmp) tags.xmp.add(tag);
}

TagSet tags_in_blocks(ByteSpan exif, ByteSpan xmp) {
  TagSet tags;
  add_xmp(as_text(xmp), tags);
  // Some writers keep the prefix that it has in a JPEG.
  exif = part_of(exif, has_at(exif, 0, "Exif") ? 6 : 0);
  try {
    if (!exif.empty()) Exiv2::ExifParser::decode(tags.exif, exif.data(), exif.size());
  } catch (const std::bad_alloc&) {
    throw;
  } catch (const std::exception&) {
    tags.left_out.emplace_back("EXIF, which is damaged");
  }
  return tags;
}

TagSet tags_in_file(ByteSpan file) {
  const auto image = file.empty() ? nullptr : open_image(file);
  if (!image) return {};
  TagSet tags{.exif = image->exifData(), .iptc = image->iptcData(), .xmp = image->xmpData()};
  // Exiv2 passes over what it cannot parse.
  if (tags.xmp.empty()) add_xmp(std::as_const(*image).xmpPacket(), tags);
  constexpr std::size_t kEmptyExifBytes = 32;
  const auto is_exif = [](const FilePart& segment) {
    return has_at(segment.data, 0, "Exif") && segment.data.size() > kEmptyExifBytes;
  };
  if (tags.exif.empty() && std::ranges::any_of(jpeg_segments(file), is_exif))
    tags.left_out.emplace_back("EXIF, which is damaged");
  add_xmp(extended_xmp_in(file), tags);
  return tags;
}

// Exiv2 gives up a whole JPEG for its EXIF.
TagSet tags_in_spite_of_damage(ByteSpan file) try { return tags_in_file(file); } catch (const Exiv2::Error&) {
  const std::vector<FilePart> segments = jpeg_segments(file);
  const auto exif = std::ranges::find_if(segments, [](const FilePart& one) { return has_at(one.data, 0, "Exif"); });
  if (exif == segments.end()) throw;
  ByteVector rest(file.data(), exif->whole.data());
  rest.insert(rest.end(), exif->whole.data() + exif->whole.size(), file.data() + file.size());
  TagSet tags = tags_in_file(rest);
  tags.left_out.emplace_back("EXIF, which is damaged");
  return tags;
}

TagSet lasting_tags(const StillOrigin& original, Location location = Location::kKeep) {
  const ImageFormat format = image_format(original.bytes());
  const bool has_blocks = format == ImageFormat::kHeif || format == ImageFormat::kAvif;
  // Without a file, it is a TIFF of which only the tags were kept.
  TagSet tags = has_blocks ? tags_in_blocks(original.exif, original.xmp)
                           : tags_in_spite_of_damage(original.file ? original.bytes() : original.exif);
  remove_stale_tags(tags);
  if (location == Location::kLeaveOut) remove_the_place(tags);
  return tags;
}

// It says where other tags are, or how the file is laid out, and each writer decides that for itself.
bool is_bookkeeping(const std::string& key) {
  constexpr auto kKeys = std::to_array<std::string_view>(
      {"Exif.Image.ExifTag", "Exif.Image.GPSTag", "Exif.Photo.InteroperabilityTag", "Exif.Image.YCbCrPositioning",
       "Exif.Image.XResolution", "Exif.Image.YResolution", "Exif.Image.ResolutionUnit", "Iptc.Envelope.CharacterSet",
       "Iptc.Envelope.ModelVersion", "Iptc.Application2.RecordVersion"});
  return std::ranges::count(kKeys, key) > 0 ||
         (is_makers_note(key) && !key.starts_with("Exif.Photo.") && !key.starts_with("Exif.Image."));
}

std::set<std::string> keys_of(const TagSet& tags) {
  std::set<std::string> keys;
  const auto add = [&](const auto& all) {
    for (const Exiv2::Metadatum& tag : all) {
      if (tag.count() > 0 && !is_bookkeeping(tag.key())) keys.insert(property_of(tag.key()));
    }
  };
  add(tags.exif);
  add(tags.iptc);
  add(tags.xmp);
  return keys;
}

TagNames names_of_missing(const TagSet& wanted, const TagSet& written) {
  TagNames names = wanted.left_out;
  const std::set<std::string> found = keys_of(written);
  for (const std::string& key : keys_of(wanted)) {
    if (!found.contains(key)) names.push_back(name_of_tag(key));
  }
  return names;
}

Exiv2::Blob encoded(const Exiv2::ExifData& exif) {
  Exiv2::Blob block;
  if (!exif.empty()) Exiv2::ExifParser::encode(block, Exiv2::littleEndian, exif);
  return block;
}

// Empty if it cannot be encoded.
std::string encoded(const Exiv2::XmpData& xmp, std::uint16_t flags = 0) {
  std::string packet;
  return Exiv2::XmpParser::encode(packet, xmp, Exiv2::XmpParser::useCompactFormat | flags) == 0 ? packet : "";
}

void fit_into_a_segment(Exiv2::ExifData& exif) {
  constexpr std::size_t kMostBytes = 65'527;
  while (encoded(exif).size() > kMostBytes) {
    exif.erase(std::ranges::max_element(exif, {}, [](const Exiv2::Exifdatum& tag) { return tag.size(); }));
  }
}

// The largest properties go into an extension, which Exiv2 does not write, until the rest fit into a segment.
void add_xmp_to_jpeg(ByteVector& jpeg, const Exiv2::XmpData& xmp) {
  std::string packet = encoded(xmp);
  std::string extension;
  std::map<std::string, std::size_t> sizes;
  for (const Exiv2::Xmpdatum& tag : xmp) sizes[property_of(tag.key())] += tag.key().size() + tag.toString().size();
  for (std::size_t most = kMostJpegXmpBytes / 2; packet.size() > kMostJpegXmpBytes; most /= 2) {
    Exiv2::XmpData small;
    Exiv2::XmpData large;
    for (const Exiv2::Xmpdatum& tag : xmp) (sizes[property_of(tag.key())] > most ? large : small).add(tag);
    extension = encoded(large, Exiv2::XmpParser::omitPacketWrapper);
    Exiv2::XmpProperties::registerNs("http://ns.adobe.com/xmp/note/", "xmpNote");
    small["Xmp.xmpNote.HasExtendedXMP"] = extended_xmp_digest(extension);
    packet = encoded(small);
  }
  if (!packet.empty()) add_jpeg_xmp(jpeg, packet, extension);
}

void write_tags(ByteVector& written, const TagSet& tags) {
  const bool is_jpeg = has_at(written, 0, "\xFF\xD8");
  const auto to = open_image(written);
  if (!to) throw Error("Exiv2 does not know the format");
  // A TIFF's layout is among its tags.
  const Exiv2::ExifData layout = to->exifData();
  for (const Exiv2::Exifdatum& tag : tags.exif) {
    if (layout.findKey(Exiv2::ExifKey(tag.key())) == layout.end()) to->exifData().add(tag);
  }
  if (is_jpeg) fit_into_a_segment(to->exifData());
  to->setIptcData(tags.iptc);
  if (!is_jpeg) to->setXmpData(tags.xmp);
  to->writeMetadata();
  const std::uint8_t* tagged = to->io().mmap();
  written = ByteVector(tagged, tagged + to->io().size());
  if (is_jpeg) add_xmp_to_jpeg(written, tags.xmp);
}

// Tags are no reason to lose the picture.
TagNames try_tags(const auto& move_them) {
  try {
    const auto lock = take_exiv2();
    return move_them();
  } catch (const std::bad_alloc&) {
    throw;
  } catch (const std::exception& failure) {
    return {fmt::format("the date and other tags ({})", printable(failure.what(), 200))};
  }
}

// ImageMagick and file managers repeat tags as texts.
bool is_stale(const FileText& text, const PictureMove& move) {
  const std::string key = lower_case(text.key);
  if (key.starts_with("exif:thumbnail") || key.starts_with("thumb::")) return true;
  return move.changes() && (key == "exif:orientation" || key.starts_with("exif:pixel") ||
                            key.starts_with("exif:subject") || key == "exif:makernote");
}

// Also gives a JPEG or a PNG the texts that it can hold.
TagNames names_beside_the_tags(ByteVector& written, const StillOrigin& original, const PictureMove& move,
                               Location location) {
  FileNotes notes = notes_in(original.bytes());
  std::erase_if(notes.texts, [&](const FileText& text) {
    return is_stale(text, move) ||
           (location == Location::kLeaveOut && (is_location_tag(text.key) || text.key == "exif:MakerNote"));
  });
  TagNames names = add_texts(written, notes.texts);
  append(names, notes.others);
  append(names, original.unread);
  return names;
}

double number_in(const Exiv2::ExifData& tags, const char* key) {
  const auto tag = tags.findKey(Exiv2::ExifKey(key));
  return tag != tags.end() && tag->count() > 0 ? tag->toFloat(0) : 0;
}

}  // namespace

std::optional<int> photo_orientation(ByteSpan file) try {
  const auto lock = take_exiv2();
  const auto image = open_image(file);
  if (!image) return std::nullopt;
  const double stated = number_in(image->exifData(), "Exif.Image.Orientation");
  return stated >= 1 && stated <= 8 ? std::optional(static_cast<int>(stated)) : std::nullopt;
} catch (const std::exception&) {
  return std::nullopt;  // Damaged tags are no reason to refuse the picture.
}

std::optional<double> tagged_dots_per_metre(const StillOrigin& original) try {
  constexpr double kUnitIsCentimetre = 3;
  const auto lock = take_exiv2();
  const Exiv2::ExifData exif = lasting_tags(original).exif;
  const double dots = std::max(number_in(exif, "Exif.Image.XResolution"), number_in(exif, "Exif.Image.YResolution"));
  const double unit = number_in(exif, "Exif.Image.ResolutionUnit");
  if (!std::isfinite(dots) || dots <= 0 || unit == 1) return std::nullopt;
  return dots / (unit == kUnitIsCentimetre ? 0.01 : kMetresInAnInch);
} catch (const std::exception&) {
  return std::nullopt;
}

TagNames add_photo_tags(ByteVector& written, const StillOrigin& original, const PictureMove& move, Location location) {
  TagNames names = try_tags([&] {
    TagSet tags = lasting_tags(original, location);
    move_tags(tags, move);
    if (tags.empty()) return tags.left_out;
    write_tags(written, tags);
    return names_of_missing(tags, tags_in_file(written));
  });
  // Afterwards, since Exiv2 would remove some.
  append(names, names_beside_the_tags(written, original, move, location));
  return names;
}

TagBlocks photo_tag_blocks(const StillOrigin& original, const PictureMove& move, Location location) {
  TagBlocks blocks;
  blocks.left_out = try_tags([&] {
    TagSet tags = lasting_tags(original, location);
    move_tags(tags, move);
    const std::set<std::string> own = keys_of(tags);
    Exiv2::XmpData converted;
    Exiv2::moveIptcToXmp(tags.iptc, converted);
    for (const Exiv2::Xmpdatum& tag : converted) {
      if (!own.contains(property_of(tag.key()))) tags.xmp.add(tag);
    }
    blocks.exif = encoded(tags.exif);
    const std::string packet = encoded(tags.xmp);
    blocks.xmp.assign(packet.begin(), packet.end());
    return names_of_missing(tags, tags_in_blocks(blocks.exif, blocks.xmp));
  });
  ByteVector no_file;
  append(blocks.left_out, names_beside_the_tags(no_file, original, move, location));
  return blocks;
}

TagNames photo_tag_names(const StillOrigin& original) {
  TagNames names = try_tags([&] {
    const TagSet tags = lasting_tags(original);
    TagNames kinds = tags.left_out;
    for (const std::string& key : keys_of(tags)) {
      if (key != "Exif.Image.Software")
        kinds.emplace_back(key.starts_with("Exif") ? "EXIF" : key.starts_with("Iptc") ? "IPTC" : "XMP");
    }
    return kinds;
  });
  ByteVector no_file;
  append(names, names_beside_the_tags(no_file, original, {}, Location::kKeep));
  return names;
}

}  // namespace whet
