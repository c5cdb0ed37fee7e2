#include "media/stills/tag_set.h"

#include <algorithm>
#include <array>

#include "core/text.h"
#include "media/stills/file_notes.h"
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

constexpr auto kPlaceKeys = std::to_array<std::string_view>(
    {"Iptc.Application2.City", "Iptc.Application2.Province", "Iptc.Application2.Country", "Xmp.photoshop.City",
     "Xmp.photoshop.State", "Xmp.photoshop.Country", "Xmp.iptc.CountryCode", "Xmp.dc.coverage",
     // A map's coordinates, by the keys of Exiv2 0.27 and of later ones.
     "Exif.Image.0x8482", "Exif.Image.0x85d8", "Exif.Image.ModelT"});

bool has_key_among(const Exiv2::Metadatum& tag, std::span<const std::string_view> beginnings) {
  const std::string key = tag.key();
  return std::ranges::any_of(beginnings, [&](std::string_view beginning) { return key.starts_with(beginning); });
}

}  // namespace

bool is_makers_note(std::string_view key) {
  if (key == "Exif.Photo.MakerNote" || key == "Exif.Image.DNGPrivateData") return true;
  constexpr auto kPlainGroups = std::to_array<std::string_view>(
      {"Exif.Image", "Exif.Photo.", "Exif.Iop.", "Exif.GPSInfo.", "Exif.Thumbnail.", "Exif.SubImage", "Iptc.", "Xmp."});
  return std::ranges::none_of(kPlainGroups, [&](std::string_view group) { return key.starts_with(group); });
}

std::string name_of_tag(const std::string& key) {
  if (is_makers_note(key)) return "the camera maker's notes";
  const std::string property = property_of(key);
  return "the tag " + printable(property.substr(property.rfind('.') + 1));
}

void remove_stale_tags(TagSet& tags) {
  constexpr std::uint16_t kPhotoshopResources = 34377;
  // Photoshop's and SketchBook's. Those programs would show them in place of the result.
  constexpr auto kLayers = std::to_array<std::uint16_t>({37724, 50784});
  constexpr std::uint16_t kOriginalRawFile = 50828;
  tags.remove_if([&](const Exiv2::Metadatum& tag) {
    if (tag.key().starts_with("Exif.Image.")) {
      if (tag.tag() == kPhotoshopResources) {
        ByteVector resources(tag.size());
        tag.copy(resources.data(), Exiv2::bigEndian);
        std::ranges::move(photoshop_resource_names(resources), std::back_inserter(tags.left_out));
      }
      const bool is_layers = std::ranges::count(kLayers, tag.tag()) > 0;
      if (is_layers || tag.tag() == kOriginalRawFile) {
        tags.left_out.emplace_back(is_layers ? "the layers" : "the original raw file");
        return true;
      }
    }
    return has_key_among(tag, kStaleKeys);
  });
}

void remove_the_place(TagSet& tags) {
  // Cameras name towns and landmarks in their notes, in ways of their own.
  tags.remove_if([](const Exiv2::Metadatum& tag) {
    return is_location_tag(tag.key()) || has_key_among(tag, kPlaceKeys) || is_makers_note(tag.key());
  });
}

}  // namespace whet
