#include "media/photo_tags.h"

#include <exiv2/error.hpp>
#include <exiv2/image.hpp>

#include <algorithm>
#include <array>
#include <mutex>

#include "core/error.h"
#include "core/text.h"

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
std::unique_ptr<Exiv2::Image> open_image(std::span<const std::uint8_t> file) {
  const auto size = static_cast<long>(file.size());
  if (Exiv2::ImageFactory::getType(file.data(), size) == Exiv2::ImageType::none) return nullptr;
  std::unique_ptr<Exiv2::Image> image(Exiv2::ImageFactory::open(file.data(), size).release());
  image->readMetadata();
  return image;
}

template <typename Tags>
Tags without_stale(const Tags& all) {
  Tags kept;
  for (const auto& tag : all) {
    const std::string key = tag.key();
    if (std::ranges::none_of(kStaleKeys, [&](std::string_view stale) { return key.starts_with(stale); })) kept.add(tag);
  }
  return kept;
}

void update(Exiv2::ExifData& tags, const char* key, std::uint32_t value) {
  if (const auto tag = tags.findKey(Exiv2::ExifKey(key)); tag != tags.end()) *tag = value;
}

}  // namespace

std::optional<int> photo_orientation(std::span<const std::uint8_t> file) try {
  const auto lock = take_exiv2();
  const auto image = open_image(file);
  if (!image) return std::nullopt;
  const auto tag = image->exifData().findKey(Exiv2::ExifKey("Exif.Image.Orientation"));
  const double stated = tag != image->exifData().end() ? parse_number(tag->toString()).value_or(0) : 0;
  return stated >= 1 && stated <= 8 ? std::optional(static_cast<int>(stated)) : std::nullopt;
} catch (const std::exception&) {
  return std::nullopt;  // Damaged tags are no reason to refuse the picture.
}

std::vector<std::uint8_t> with_photo_tags(std::span<const std::uint8_t> written,
                                          std::span<const std::uint8_t> original) try {
  const auto lock = take_exiv2();
  const auto from = open_image(original);
  if (!from) return {};
  Exiv2::ExifData exif = without_stale(from->exifData());
  const Exiv2::XmpData xmp = without_stale(from->xmpData());
  if (exif.empty() && xmp.empty() && from->iptcData().empty()) return {};
  const auto to = open_image(written);
  update(exif, "Exif.Photo.PixelXDimension", to->pixelWidth());
  update(exif, "Exif.Photo.PixelYDimension", to->pixelHeight());
  to->setExifData(exif);
  to->setIptcData(from->iptcData());
  to->setXmpData(xmp);
  to->writeMetadata();
  const std::uint8_t* tagged = to->io().mmap();
  return {tagged, tagged + to->io().size()};
} catch (const std::exception& failure) {
  throw Error("{}", printable(failure.what(), 200));
}

}  // namespace whet
