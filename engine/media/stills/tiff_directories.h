// What libtiff and Exiv2 do not tell of a TIFF's or a BigTIFF's directories. These take any bytes.
#pragma once

#include "media/node_tree.h"
#include "media/stills/bytes.h"

namespace whet {

// Each is zero until the bytes that tell it are there.
struct TiffStart {
  std::uint64_t directory = 0;  // the first one's offset
  int width = 0;
  int height = 0;
};

TiffStart start_of_tiff(const ReadAt& read);
bool is_big_tiff(const ReadAt& read);
bool tiff_directory_has(const ReadAt& read, std::uint64_t directory, int tag);

// An ordinary TIFF with no picture, and the tags of that directory and of its EXIF and GPS directories. The names of
// those that it cannot hold are added to `left_out`.
ByteVector tiff_tags_alone(const ReadAt& read, std::uint64_t directory, std::vector<std::string>& left_out);

}  // namespace whet
