// Lists what a JPEG, PNG, WebP or GIF holds beside its picture, its profile and the tags that Exiv2 reads. Whatever is
// not known is named, so that it is not lost in silence. These take any bytes.
#pragma once

#include <optional>

#include "media/stills/bytes.h"

namespace whet {

struct FileText {
  std::string key;                  // a PNG's keyword; "Comment" in the other formats
  std::optional<std::string> text;  // nothing if it is compressed
  ByteSpan png_chunk;               // the whole of it, if it has one

  std::string name() const;
};

struct FileNotes {
  std::vector<FileText> texts;
  std::vector<std::string> others;  // the names of what no result keeps
};

// The notes point into `file`.
FileNotes notes_in(ByteSpan file);
// Those of Photoshop's image resources that a person could miss.
std::vector<std::string> photoshop_resource_names(ByteSpan resources);

// Puts the texts into a JPEG or a PNG, and returns the names of those that it cannot hold.
std::vector<std::string> add_texts(ByteVector& written, std::span<const FileText> texts);

// The part of a JPEG's XMP that did not fit into one segment. Empty if there is none.
std::string extended_xmp_in(ByteSpan jpeg);
// The digest that the main packet must state for that part.
std::string extended_xmp_digest(std::string_view extension);
inline constexpr std::size_t kMostJpegXmpBytes = 65'502;
void add_jpeg_xmp(ByteVector& jpeg, std::string_view packet, std::string_view extension);

}  // namespace whet
