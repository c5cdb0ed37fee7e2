// The segments, chunks and blocks that a picture's file is made of. These take any bytes, and stop at damage.
#pragma once

#include <optional>

#include "media/stills/bytes.h"

namespace whet {

struct FilePart {
  std::string_view type;
  ByteSpan data;
  ByteSpan whole;  // with its header
};

// Those before the first scan. The type is the marker's second byte.
std::vector<FilePart> jpeg_segments(ByteSpan file);
// All that precedes the first scan.
ByteSpan jpeg_headers(ByteSpan file);
// Just past the marker that ends the picture, if it has one.
std::optional<std::size_t> jpeg_end(ByteSpan file);

// Up to IEND.
std::vector<FilePart> png_chunks(ByteSpan file);
std::vector<FilePart> webp_chunks(ByteSpan file);
// The type is "," for a picture, ";" for the end, or "!" and an extension's label. The data are its sub-blocks.
std::vector<FilePart> gif_blocks(ByteSpan file);
std::vector<FilePart> heif_boxes(ByteSpan boxes);

// With its length and its checksum.
std::string png_chunk_of(std::string_view type, std::string_view data);

}  // namespace whet
