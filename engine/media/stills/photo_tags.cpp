#include "media/stills/photo_tags.h"

#include <exiv2/convert.hpp>
#include <exiv2/error.hpp>
#include <exiv2/image.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <mutex>

#include "core/error.h"
#include "core/text.h"
#include "media/stills/image_format.h"
#include "media/stills/still_headers.h"
#include "media/tags/tag_names.h"

namespace whet {
namespace {

// These describe the old file's layout, or point at a thumbnail, clip or gain map that the new one lacks.
constexpr auto kStaleKeys = std::to_array<std::string_view>({
    "Exif.Thumbnail.",
    "Exif.SubImage",
    "Exif.Image2.",
    "Exif.Image3.",
    "Exif.Image.NewSubfileType",
    "Exif.Image.ImageWidth",
    "Exif.Image.ImageLength",
    "Exif.Image.BitsPerSample",
    "Exif.Image.Compression",
    "Exif.Image.PhotometricInterpretation",
    "Exif.Image.SamplesPerPixel",
    "Exif.Image.PlanarConfiguration",
    "Exif.Image.Strip",
    "Exif.Image.RowsPerStrip",
    "Exif.Image.Tile",
    "Exif.Image.Predictor",
    "Exif.Image.ColorMap",
    "Exif.Image.ExtraSamples",
    "Exif.Image.SampleFormat",
    "Exif.Image.InterColorProfile",
    "Exif.Image.XMLPacket",
    "Exif.Image.IPTCNAA",
    "Exif.Image.ImageResources",
    "Exif.Image.SubfileType",
    "Exif.Image.FillOrder",
    "Exif.Image.T4Options",
    "Exif.Image.T6Options",
    "Exif.Image.PageNumber",
    "Exif.Image.SubIFDs",
    "Exif.Image.JPEG",
    "Exif.Image.Ink",
    "Exif.Image.NumberOfInks",
    "Exif.Image.DotRange",
    "Exif.Image.SMinSampleValue",
    "Exif.Image.SMaxSampleValue",
    "Exif.Image.YCbCrCoefficients",
    "Exif.Image.YCbCrSubSampling",
    "Exif.Image.ReferenceBlackWhite",
    "Exif.Image.Orientation",
    "Xmp.tiff.Orientation",
    "Xmp.tiff.ImageWidth",
    "Xmp.tiff.ImageLength",
    "Xmp.exif.Pixel",
    "Xmp.xmp.Thumbnails",
    "Xmp.xmpNote.",
    "Xmp.GCamera.",
    "Xmp.Container.",
    "Xmp.GContainer.",
    "Xmp.GDepth.",
    "Xmp.GImage.",
    "Xmp.Device.",
    "Xmp.HDRGainMap.",
    "Xmp.hdrgm.",
});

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

bool is_stale(std::string_view key) {
  return std::ranges::any_of(kStaleKeys, [&](std::string_view stale) { return key.starts_with(stale); });
}

bool may_tell_the_place(std::string_view key) {
  constexpr auto kPlaceKeys = std::to_array<std::string_view>(
      {"Exif.Photo.MakerNote", "Exif.Image.DNGPrivateData", "Iptc.Application2.City", "Iptc.Application2.Province",
       "Iptc.Application2.Country", "Xmp.photoshop.City", "Xmp.photoshop.State", "Xmp.photoshop.Country",
       "Xmp.iptc.CountryCode", "Xmp.dc.coverage"});
  // Every other group is of GPS or of a maker's notes, in which cameras name towns and landmarks in ways of their own.
  constexpr auto kPlainGroups =
      std::to_array<std::string_view>({"Exif.Image.", "Exif.Photo.", "Exif.Iop.", "Iptc.", "Xmp."});
  const auto begins_it = [&](std::string_view start) { return key.starts_with(start); };
  return is_location_tag(key) || std::ranges::any_of(kPlaceKeys, begins_it) ||
         std::ranges::none_of(kPlainGroups, begins_it);
}

template <typename Tags>
Tags without(bool (*is_unwanted)(std::string_view key), const Tags& all) {
  Tags kept;
  for (const auto& tag : all) {
    if (!is_unwanted(tag.key())) kept.add(tag);
  }
  return kept;
}

void update(Exiv2::ExifData& tags, const char* key, std::uint32_t value) {
  if (const auto tag = tags.findKey(Exiv2::ExifKey(key)); tag != tags.end()) *tag = value;
}

struct PhotoTags {
  Exiv2::ExifData exif;
  Exiv2::IptcData iptc;
  Exiv2::XmpData xmp;

  bool empty() const { return exif.empty() && iptc.empty() && xmp.empty(); }
  void set_size(std::uint32_t width, std::uint32_t height) {
    update(exif, "Exif.Photo.PixelXDimension", width);
    update(exif, "Exif.Photo.PixelYDimension", height);
  }
};

PhotoTags tags_in_blocks(const StillOrigin& original) {
  PhotoTags tags;
  // Some writers keep the prefix that it has in a JPEG.
  const ByteSpan exif = part_of(original.exif, has_at(original.exif, 0, "Exif") ? 6 : 0);
  if (!exif.empty()) Exiv2::ExifParser::decode(tags.exif, exif.data(), exif.size());
  if (Exiv2::XmpParser::decode(tags.xmp, std::string(as_text(original.xmp))) != 0) tags.xmp.clear();
  return tags;
}

PhotoTags lasting_tags(const StillOrigin& original, Location location = Location::kKeep) {
  PhotoTags all;
  if (const ImageFormat format = image_format(original.bytes());
      format == ImageFormat::kHeif || format == ImageFormat::kAvif) {
    all = tags_in_blocks(original);
  } else if (const auto image = original.file ? open_image(original.bytes()) : nullptr) {
    all = {.exif = image->exifData(), .iptc = image->iptcData(), .xmp = image->xmpData()};
  }
  if (location == Location::kLeaveOut) {
    all = {without(may_tell_the_place, all.exif), without(may_tell_the_place, all.iptc),
           without(may_tell_the_place, all.xmp)};
  }
  return {.exif = without(is_stale, all.exif), .iptc = all.iptc, .xmp = without(is_stale, all.xmp)};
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

void add_photo_tags(ByteVector& written, const StillOrigin& original, Location location) try {
  const auto lock = take_exiv2();
  PhotoTags tags = lasting_tags(original, location);
  if (tags.empty()) return;
  const auto to = open_image(written);
  if (!to) throw Error("Exiv2 does not know the format");
  tags.set_size(to->pixelWidth(), to->pixelHeight());
  // A TIFF's layout is among its tags.
  const Exiv2::ExifData layout = to->exifData();
  for (const Exiv2::Exifdatum& tag : tags.exif) {
    if (layout.findKey(Exiv2::ExifKey(tag.key())) == layout.end()) to->exifData().add(tag);
  }
  to->setIptcData(tags.iptc);
  to->setXmpData(tags.xmp);
  to->writeMetadata();
  const std::uint8_t* tagged = to->io().mmap();
  written = ByteVector(tagged, tagged + to->io().size());
} catch (const std::exception& failure) {
  throw Error("{}", printable(failure.what(), 200));
}

TagBlocks photo_tag_blocks(const StillOrigin& original, Location location, int width, int height) try {
  const auto lock = take_exiv2();
  PhotoTags tags = lasting_tags(original, location);
  tags.set_size(width, height);
  TagBlocks blocks;
  if (!tags.exif.empty()) Exiv2::ExifParser::encode(blocks.exif, Exiv2::littleEndian, tags.exif);
  Exiv2::XmpData converted;
  Exiv2::copyIptcToXmp(tags.iptc, converted);
  const Exiv2::XmpData own = tags.xmp;
  for (const Exiv2::Xmpdatum& tag : converted) {
    if (own.findKey(Exiv2::XmpKey(tag.key())) == own.end()) tags.xmp.add(tag);
  }
  std::string packet;
  if (Exiv2::XmpParser::encode(packet, tags.xmp) != 0) throw Error("the XMP cannot be encoded");
  blocks.xmp.assign(packet.begin(), packet.end());
  return blocks;
} catch (const std::exception& failure) {
  throw Error("{}", printable(failure.what(), 200));
}

}  // namespace whet
