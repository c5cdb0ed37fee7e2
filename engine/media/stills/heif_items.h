// The items of a HEIF file: its pictures, tiles and tags. libheif before 1.18 gives neither a grid's planes nor its
// turn.
#pragma once

#include <map>

#include "media/stills/file_parts.h"

namespace whet {

// It takes any bytes, which must outlive it.
class HeifItems {
 public:
  using Id = std::uint32_t;

  struct Item {
    std::string_view type;
    std::string_view content_type;     // of a "mime" item
    std::vector<FilePart> properties;  // in the order in which they apply
    std::vector<ByteSpan> extents;

    // Empty if it has none.
    ByteSpan property(std::string_view name) const;
  };

  struct Reference {
    std::string_view type;
    Id from = 0;
    std::vector<Id> to;
  };

  explicit HeifItems(ByteSpan file);

  Id primary() const { return primary_; }
  // An empty one if there is none.
  const Item& item(Id id) const;
  // Empty if there are more than the file has.
  ByteVector bytes_of(Id id) const;
  const std::vector<Reference>& references() const { return references_; }

  // The names of the items and descriptions that are neither pictures, EXIF nor XMP.
  std::vector<std::string> unknown_names() const;
  // A copy in which tags, thumbnails and auxiliary pictures each refer to one picture, as older libheifs demand. From
  // iOS 18 on, they refer to the picture and to its HDR form. Empty if they do already.
  ByteVector with_simple_references() const;

 private:
  void read_names(ByteSpan box);
  void read_places(ByteSpan box, ByteSpan inner_data);
  void read_properties(ByteSpan box);
  void read_references(ByteSpan box);

  ByteSpan file_;
  FilePart meta_;
  Id primary_ = 0;
  std::map<Id, Item> items_;
  std::vector<Reference> references_;
};

}  // namespace whet
