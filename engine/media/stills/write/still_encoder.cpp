#include "media/stills/write/still_encoder.h"

#include "media/stills/colour_profiles.h"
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

// FFmpeg would state a camera's curve as gamma 1.96, which viewers show paler than any player shows the same frame.
void leave_video_curve_unstated(AVFrame& picture) {
  constexpr std::array kCameraCurves{AVCOL_TRC_BT709, AVCOL_TRC_SMPTE170M, AVCOL_TRC_BT2020_10, AVCOL_TRC_BT2020_12};
  if (std::ranges::count(kCameraCurves, picture.color_trc) == 0) return;
  if (!is_wide(colour_of(picture))) picture.color_primaries = AVCOL_PRI_UNSPECIFIED;
  picture.color_trc = AVCOL_TRC_UNSPECIFIED;
}

// Whether what the original says of its colours is still true. It is not once they have been converted to SDR.
bool has_colours_of(ByteSpan original, const Colour& colour) {
  const std::optional<Colour> stated = png_code_points(original);
  return !stated || (stated->transfer == colour.transfer && stated->primaries == colour.primaries);
}

}  // namespace

ByteSpan StillToEncode::profile() const {
  const AVFrameSideData* entry = av_frame_get_side_data(picture.get(), AV_FRAME_DATA_ICC_PROFILE);
  return entry != nullptr ? ByteSpan(entry->data, entry->size) : ByteSpan();
}

EncodedStill encode_still(const StillToEncode& still, Codec codec, const Encoding& encoding) {
  AVFrame& picture = *still.picture;
  const Colour colour = colour_of(picture);
  if (codec == Codec::kPng) leave_video_curve_unstated(picture);
  if (codec != Codec::kPng && still.profile().empty()) describe_by_profile(picture);
  const PictureMove move{.stored_width = still.origin.width,
                         .stored_height = still.origin.height,
                         .turn = kPictureTurns.at(still.origin.orientation - 1),
                         .part = still.part,
                         .width = picture.width,
                         .height = picture.height};
  if (codec == Codec::kWebp) {
    TagBlocks tags = photo_tag_blocks(still.origin, move, still.location);
    return {with_webp_chunks(encode_webp(still, encoding), still.profile(), tags.exif, tags.xmp),
            std::move(tags.left_out)};
  }
  ByteVector file = codec == Codec::kTiff  ? encode_tiff(still, encoding.speed)
                    : codec == Codec::kPng ? encode_png(picture)
                                           : encode_jpeg(picture, encoding.quality);
  if (still.origin.dots_per_metre) set_dots_per_metre(file, *still.origin.dots_per_metre);
  add_png_colours(file, has_colours_of(still.origin.bytes(), colour) ? still.origin.bytes() : ByteSpan(), colour);
  TagNames left_out = add_photo_tags(file, still.origin, move, still.location);
  return {std::move(file), std::move(left_out)};
}

}  // namespace whet
