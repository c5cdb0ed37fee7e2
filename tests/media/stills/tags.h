// A still's tags, as Exiv2 reads them.
#pragma once

#include <exiv2/image.hpp>

#include <map>
#include <string>

namespace whet::test {

// By Exiv2's keys, such as "Exif.Image.Make".
inline std::map<std::string, std::string> tags_of(const std::string& path) {
  const auto image = Exiv2::ImageFactory::open(path);
  image->readMetadata();
  std::map<std::string, std::string> tags;
  for (const auto& tag : image->exifData()) tags[tag.key()] = tag.toString();
  for (const auto& tag : image->iptcData()) tags[tag.key()] = tag.toString();
  for (const auto& tag : image->xmpData()) tags[tag.key()] = tag.toString();
  return tags;
}

}  // namespace whet::test
