#include "media/output/converter.h"

extern "C" {
#include <libavutil/imgutils.h>
}

#include <algorithm>
#include <cmath>

#include "core/aligned.h"
#include "media/ffmpeg/versions.h"
#include "media/fields.h"
#include "media/output/over_white.h"
#include "media/output/pixel_formats.h"
#include "media/stills/extra_pictures.h"
#include "media/stills/photo_tags.h"
#include "media/stills/still_headers.h"
#include "media/tags/tag_names.h"

namespace whet {
namespace {

using ff::PixelLayout;

// Whether a reader that has only its size to go by shows the picture's colours.
bool is_guessed_right(const Frame& frame) {
  Frame untagged = frame;
  untagged.colour = {};
  const auto is_601 = [](int matrix) { return matrix == AVCOL_SPC_BT470BG || matrix == AVCOL_SPC_SMPTE170M; };
  const bool same_matrix = frame.channels != Channels::kYuv || frame.yuv_matrix() == untagged.yuv_matrix() ||
                           (is_601(frame.yuv_matrix()) && is_601(untagged.yuv_matrix()));
  const bool wide = frame.colour.primaries == AVCOL_PRI_BT2020 || frame.colour.primaries == AVCOL_PRI_SMPTE431 ||
                    frame.colour.primaries == AVCOL_PRI_SMPTE432;
  return same_matrix && !wide && !frame.colour.is_hdr();
}

void warn_of_losses_from_still(const StillOrigin& origin, Codec codec, const Container& container, const Notify& warn) {
  const ByteSpan file = origin.bytes();
  if (!container.still && origin.width > 0) {
    if (const TagNames names = photo_tag_names(origin); !names.empty())
      warn(describe_lost_tags(container.extension, names));
  }
  if (codec != Codec::kPng && has_own_gamma(file)) {
    warn("the picture's own gamma is left out, so its tones may change; .png keeps it");
  }
  for (const std::string_view name : extra_pictures(file)) {
    warn(fmt::format("the photograph's {} is left out; only its main picture is written", name));
  }
}

bool sits_left(int chroma_location) {
  return chroma_location == AVCHROMA_LOC_LEFT || chroma_location == AVCHROMA_LOC_TOPLEFT;
}

struct Field {
  std::array<std::uint8_t*, 4> rows{};
  std::array<int, 4> strides{};
};

Field field_of(const AVFrame& picture, int index, int count) {
  Field field;
  for (int plane = 0; plane < 4 && picture.data[plane] != nullptr; ++plane) {
    field.rows.at(plane) = picture.data[plane] + index * picture.linesize[plane];
    field.strides.at(plane) = count * picture.linesize[plane];
  }
  return field;
}

}  // namespace

Converter::Converter(const Frame& first, const EncoderSpec& encoder, const Container& container, const Notify& warn,
                     const Encoding& encoding)
    : format_(encoder.format_for(first, container, encoding)),
      colour_(first.colour),
      pixel_aspect_(first.pixel_aspect) {
  const Codec codec = encoder.codec;
  const PixelLayout layout = ff::layout_of(format_);
  const Remedy remedy = container.still ? Remedy::kNone : Remedy::kCodec;
  if (colour_.is_hdr() && (layout.depth == 8 || container.still)) {
    warn({fmt::format("the picture is HDR, and as {}{} it will look grey or pale on most screens; convert it to SDR",
                      name_of(codec), layout.depth == 8 ? " at 8 bits" : ""),
          Remedy::kSdr});
  } else if (layout.depth < written_depth(first, encoding)) {
    warn({fmt::format("{} is written at {} bits, down from {}; {} keeps them all", name_of(codec), layout.depth,
                      first.depth(), container.still ? ".png" : "the codec ffv1 in .mkv"),
          remedy});
  }
  if (!layout.alpha && is_see_through(first.alpha)) {
    warn({fmt::format("{} cannot keep the transparency, so the picture is laid over white; {} can", name_of(codec),
                      container.still ? ".png" : "the codec prores or ffv1"),
          remedy});
  }
  choose_colour(first, codec);
  if (codec == Codec::kRaw && !is_guessed_right(first)) {
    warn("Y4M has no place for this picture's colour tags, so give them to whatever reads it; .mkv keeps them");
  }
  warn_of_losses_from_still(ff::still_origin_of(first), codec, container, warn);
  choose_profile(first, container.still, warn);
  choose_size(first, encoder, container.still, warn);
  choose_fields(first, encoder, container.still, warn);
}

void Converter::choose_colour(const Frame& first, Codec codec) {
  const PixelLayout layout = ff::layout_of(format_);
  const bool from_rgb = first.channels == Channels::kRgb;
  if (layout.channels == Channels::kRgb) {
    colour_.matrix = AVCOL_SPC_RGB;
  } else if (codec == Codec::kJpeg || (from_rgb && codec == Codec::kRaw)) {
    // Neither has a place for the matrix, and readers assume this one.
    colour_.matrix = AVCOL_SPC_BT470BG;
  } else if (from_rgb) {
    colour_.matrix = colour_.primaries == AVCOL_PRI_BT2020 ? AVCOL_SPC_BT2020_NCL : AVCOL_SPC_BT709;
  }
  if (layout.channels == Channels::kRgb || codec == Codec::kJpeg || codec == Codec::kPng || codec == Codec::kTiff) {
    full_range_ = true;
  } else {
    full_range_ = first.full_range() && !from_rgb && codec != Codec::kProres;
  }
  if (full_range_ != first.full_range() || layout.channels != first.channels) {
    colour_.range = full_range_ ? Range::kFull : Range::kLimited;
  }
  if (layout.chroma_shift_x != first.chroma_shift_x || layout.chroma_shift_y != first.chroma_shift_y) {
    colour_.chroma_location = AVCHROMA_LOC_LEFT;
  }
  if (codec == Codec::kJpeg) colour_.chroma_location = AVCHROMA_LOC_CENTER;
}

void Converter::choose_profile(const Frame& first, bool still, const Notify& warn) {
  constexpr std::size_t kColourSpaceAt = 16;
  const auto profile = ff::side_data_of(first, AV_FRAME_DATA_ICC_PROFILE);
  if (profile.empty()) return;
  const std::string_view space = ff::layout_of(format_).channels == Channels::kGrey ? "GRAY" : "RGB ";
  keeps_profile_ = still && profile.size() >= kColourSpaceAt + space.size() &&
                   std::ranges::equal(profile.subspan(kColourSpaceAt, space.size()), space);
  if (keeps_profile_) return;
  warn(fmt::format("the ICC profile is left out, since {}",
                   still ? "it is for other channels than are written" : "a video cannot hold it"));
}

void Converter::choose_size(const Frame& first, const EncoderSpec& encoder, bool still, const Notify& warn) {
  const std::string_view name = name_of(encoder.codec);
  width_ = padded_width_ = encoder.padded_side(first.width());
  height_ = padded_height_ = encoder.padded_side(first.height());
  if (std::max(width_, height_) > encoder.sides.longest) {
    throw Error(Remedy::kSmallerPicture, "{}x{} is too large for {}, which takes {} pixels a side; make it smaller",
                first.width(), first.height(), name, encoder.sides.longest);
  }
  if (width_ != first.width() || height_ != first.height()) {
    warn(fmt::format("{} cannot hold {}x{}, so the edge is repeated to make {}x{}", name, first.width(), first.height(),
                     width_, height_));
  }
  if (still) make_pixels_square(warn);
  // libswscale would stretch the last, half-used chroma sample into the picture, and move colours by up to a pixel.
  const PixelLayout layout = ff::layout_of(format_);
  if (width_ == first.width() && height_ == first.height() && layout.chroma_shift_x + layout.chroma_shift_y == 0) {
    padded_width_ = round_up(width_, 1 << first.chroma_shift_x);
    padded_height_ = round_up(height_, 1 << first.chroma_shift_y);
    margin_x_ = padded_width_ - width_;
    margin_y_ = padded_height_ - height_;
  }
  // Only a grey TIFF passes through no buffer of FFmpeg's.
  const bool is_spared = encoder.codec == Codec::kTiff && first.channels == Channels::kGrey;
  if (!is_spared && av_image_check_size(width_, height_, 0, nullptr) < 0) {
    throw Error(Remedy::kSmallerPicture, "{}x{} is more pixels than FFmpeg can write as {}; make it smaller", width_,
                height_, name);
  }
}

// Picture viewers ignore a pixel's shape.
void Converter::make_pixels_square(const Notify& warn) {
  constexpr double kMostStretch = 16;
  const double shape = std::exchange(pixel_aspect_, {}).value();
  if (std::max(shape, 1 / shape) > kMostStretch) {
    warn(fmt::format("its pixels are too far from square to be stretched, so the still stays {}x{}", width_, height_));
    return;
  }
  width_ = static_cast<int>(std::lround(width_ * std::max(shape, 1.0)));
  height_ = static_cast<int>(std::lround(height_ * std::max(1 / shape, 1.0)));
}

void Converter::choose_fields(const Frame& first, const EncoderSpec& encoder, bool still, const Notify& warn) {
  if (still || !has_fields(first)) return;
  // Each field needs whole rows of chroma.
  const int rows = 2 << std::max(first.chroma_shift_y, ff::layout_of(format_).chroma_shift_y);
  if (encoder.marks_fields && height_ % rows == 0) {
    fields_ = 2;
  } else {
    warn({fmt::format("{} cannot mark these frames as interlaced, so players will show combing; turn deinterlacing on",
                      name_of(encoder.codec)),
          Remedy::kDeinterlace});
  }
}

void Converter::open_scaler(const Frame& from, const AVFrame& source) {
  scaler_.reset(ff::allocated(sws_alloc_context()));
  const auto set = [&](const char* name, std::int64_t value) { av_opt_set_int(scaler_.get(), name, value, 0); };
  set("srcw", source.width);
  set("srch", source.height / fields_);
  set("src_format", source.format);
  set("src_range", int{from.full_range()});
  set("dstw", width_ + margin_x_);
  set("dsth", (height_ + margin_y_) / fields_);
  set("dst_format", format_);
  set("dst_range", int{full_range_});
  set("sws_flags", SWS_BICUBIC | SWS_ACCURATE_RND | SWS_FULL_CHR_H_INT | SWS_FULL_CHR_H_INP);
  if (from.chroma_shift_x > 0 && sits_left(from.colour.chroma_location)) set("src_h_chr_pos", 0);
  if (ff::layout_of(format_).chroma_shift_x > 0 && sits_left(colour_.chroma_location)) set("dst_h_chr_pos", 0);
  ff::check(sws_init_context(scaler_.get(), nullptr, nullptr), "convert the picture for the encoder");
  const int to_matrix = colour_.matrix == AVCOL_SPC_UNSPECIFIED ? from.yuv_matrix() : colour_.matrix;
  constexpr int kUnity = 1 << 16;
  sws_setColorspaceDetails(scaler_.get(), sws_getCoefficients(from.yuv_matrix()), int{from.full_range()},
                           sws_getCoefficients(to_matrix), int{full_range_}, 0, kUnity, kUnity);
}

// Each field by itself, since the two are moments apart.
ff::FramePtr Converter::scaled(const AVFrame& source) const {
  ff::FramePtr target = ff::new_picture_like(source, format_, width_ + margin_x_, height_ + margin_y_);
  for (int field = 0; field < fields_; ++field) {
    const Field from = field_of(source, field, fields_);
    const Field to = field_of(*target, field, fields_);
    ff::check(sws_scale(scaler_.get(), from.rows.data(), from.strides.data(), 0, source.height / fields_,
                        to.rows.data(), to.strides.data()),
              "convert the picture for the encoder");
  }
  target->width = width_;
  target->height = height_;
  return target;
}

ff::FramePtr Converter::convert(Frame frame) {
  const PixelLayout layout = ff::layout_of(format_);
  if (!layout.alpha) frame = over_white(std::move(frame));
  if (frame.width() != padded_width_ || frame.height() != padded_height_) {
    frame = padded(frame, padded_width_, padded_height_);
  }
  if (frame.channels == Channels::kGrey && (layout.channels != Channels::kGrey || frame.full_range() != full_range_)) {
    // libswscale takes all grey for full range, but believes the tag of YUV.
    frame.colour.range = frame.full_range() ? Range::kFull : Range::kLimited;
    frame.channels = Channels::kYuv;
    frame.chroma_shift_x = frame.chroma_shift_y = 1;
    if (neutral_chroma_.empty()) {
      neutral_chroma_ = Plane(frame.plane_format(1, frame.planes[0].format()));
      neutral_chroma_.fill(1 << (frame.depth() - 1));
    }
    frame.planes[1] = frame.planes[2] = neutral_chroma_;
  }
  ff::FramePtr picture = ff::to_av_frame(frame);
  const bool same_matrix = frame.channels != Channels::kYuv || frame.colour.matrix == colour_.matrix;
  if (picture->format != format_ || frame.full_range() != full_range_ || !same_matrix || frame.width() != width_ ||
      frame.height() != height_) {
    if (!scaler_) open_scaler(frame, *picture);
    picture = scaled(*picture);
  }
  picture->color_range = static_cast<AVColorRange>(colour_.range);
  picture->colorspace = static_cast<AVColorSpace>(colour_.matrix);
  picture->chroma_location = static_cast<AVChromaLocation>(colour_.chroma_location);
  picture->sample_aspect_ratio = ff::to_av(pixel_aspect_);
  if (!keeps_profile_) av_frame_remove_side_data(picture.get(), AV_FRAME_DATA_ICC_PROFILE);
  if (fields_ == 2) ff::set_field_order(*picture, ff::field_order_of(frame));
  return picture;
}

}  // namespace whet
