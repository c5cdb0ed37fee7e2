#include "media/stills/write/still_encoder.h"

#include "media/stills/colour_profiles.h"
#include "media/stills/photo_tags.h"
#include "media/stills/still_headers.h"

namespace whet {
namespace {

Colour colour_of(const AVFrame& picture) {
  return {.transfer = picture.color_trc, .primaries = picture.color_primaries};
}

// Only PNG has a place for code points.
void describe_by_profile(AVFrame& picture) {
  if (av_pix_fmt_desc_get(static_cast<AVPixelFormat>(picture.format))->nb_components < 3) return;
  const ByteVector profile = profile_for(colour_of(picture));
  if (profile.empty()) return;
  std::ranges::copy(profile,
                    ff::allocated(av_frame_new_side_data(&picture, AV_FRAME_DATA_ICC_PROFILE, profile.size()))->data);
}

// Tags are no reason to lose the picture.
void try_tags(const Notify& warn, const auto& move_tags) {
  try {
    move_tags();
  } catch (const Error& failure) {
    warn(fmt::format("the picture's date and other tags are left out: {}", failure.what()));
  }
}

}  // namespace

ByteSpan StillToEncode::profile() const {
  const AVFrameSideData* entry = av_frame_get_side_data(picture.get(), AV_FRAME_DATA_ICC_PROFILE);
  return entry != nullptr ? ByteSpan(entry->data, entry->size) : ByteSpan();
}

ByteVector encode_still(const StillToEncode& still, Codec codec, const Encoding& encoding, const Notify& warn) {
  AVFrame& picture = *still.picture;
  if (codec != Codec::kPng && still.profile().empty()) describe_by_profile(picture);
  if (codec == Codec::kWebp) {
    TagBlocks tags;
    try_tags(warn, [&] { tags = photo_tag_blocks(still.origin, picture.width, picture.height); });
    return with_webp_chunks(encode_webp(still, encoding), still.profile(), tags.exif, tags.xmp);
  }
  ByteVector file = codec == Codec::kTiff  ? encode_tiff(still, encoding.speed)
                    : codec == Codec::kPng ? encode_png(picture)
                                           : encode_jpeg(picture, encoding.quality);
  if (still.origin.dots_per_metre) set_dots_per_metre(file, *still.origin.dots_per_metre);
  add_png_colours(file, still.origin.bytes(), colour_of(picture));
  try_tags(warn, [&] { add_photo_tags(file, still.origin); });
  return file;
}

}  // namespace whet
