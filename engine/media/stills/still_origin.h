// What a still's file holds beside its picture. It travels with the frame, from the reader to the writer.
#pragma once

#include <memory>
#include <optional>

#include "media/stills/bytes.h"

namespace whet {

struct StillOrigin {
  std::shared_ptr<const ByteVector> file;
  // From a format whose own library finds the tags. Otherwise they are looked for in the file.
  ByteVector exif;  // from its TIFF header on
  ByteVector xmp;
  std::vector<std::string> unread;  // the names of tags that are in none of these
  std::optional<double> dots_per_metre;
  int width = 0;  // of its picture as it is stored, which is what its tags speak of
  int height = 0;
  int orientation = 1;                 // as in EXIF: the turn that made it upright
  bool is_fitted = false;              // into the size of another
  std::optional<std::int64_t> number;  // among numbered stills

  ByteSpan bytes() const { return file ? ByteSpan(*file) : ByteSpan(); }
};

}  // namespace whet
