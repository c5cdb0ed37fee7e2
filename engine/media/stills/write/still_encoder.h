// One picture as a whole PNG, JPEG, WebP or TIFF file, with its profile and the original's tags.
#pragma once

#include "media/ffmpeg/handles.h"
#include "media/output_format.h"
#include "media/stills/photo_tags.h"

namespace whet {

struct StillToEncode {
  ff::FramePtr picture;  // in the form that Converter gives for the codec
  StillOrigin origin;
  std::optional<ShownPart> part;
  Location location = Location::kKeep;
  bool was_lossy = false;

  ByteSpan profile() const;
};

struct EncodedStill {
  ByteVector file;
  TagNames tags_left_out;
};

// Throws Error. Any thread may call these.
EncodedStill encode_still(const StillToEncode& still, Codec codec, const Encoding& encoding);

// These leave the tags to it.
ByteVector encode_jpeg(const AVFrame& picture, std::optional<int> quality);
ByteVector encode_png(const AVFrame& picture);
ByteVector encode_tiff(const StillToEncode& still, Speed speed);
ByteVector encode_webp(const StillToEncode& still, const Encoding& encoding);
// `file` with these chunks, of which any may be empty.
ByteVector with_webp_chunks(ByteSpan file, ByteSpan profile, ByteSpan exif, ByteSpan xmp);

}  // namespace whet
