#include <cmath>

#include "media/stills/photo_tags.h"
#include "media/stills/still_headers.h"
#include "media/stills/tiff_file.h"
#include "media/stills/write/still_encoder.h"

namespace whet {
namespace {

// Deflate over differences is lossless, and every editor reads it.
bool describe(TiffFile& tiff, const StillToEncode& still, Speed speed, int strip_rows) {
  const AVFrame& picture = *still.picture;
  const AVPixFmtDescriptor& format = *av_pix_fmt_desc_get(static_cast<AVPixelFormat>(picture.format));
  const int channels = format.nb_components;
  bool done =
      tiff.set_tag(TIFFTAG_IMAGEWIDTH, picture.width) && tiff.set_tag(TIFFTAG_IMAGELENGTH, picture.height) &&
      tiff.set_tag(TIFFTAG_BITSPERSAMPLE, format.comp[0].depth) && tiff.set_tag(TIFFTAG_SAMPLESPERPIXEL, channels) &&
      tiff.set_tag(TIFFTAG_PHOTOMETRIC, channels == 1 ? PHOTOMETRIC_MINISBLACK : PHOTOMETRIC_RGB) &&
      tiff.set_tag(TIFFTAG_PLANARCONFIG, PLANARCONFIG_CONTIG) && tiff.set_tag(TIFFTAG_ROWSPERSTRIP, strip_rows) &&
      tiff.set_tag(TIFFTAG_COMPRESSION, COMPRESSION_ADOBE_DEFLATE) &&
      tiff.set_tag(TIFFTAG_PREDICTOR, PREDICTOR_HORIZONTAL) &&
      tiff.set_tag(TIFFTAG_ZIPQUALITY, std::array{1, 6, 9}.at(static_cast<std::size_t>(speed)));
  const std::uint16_t straight_alpha = EXTRASAMPLE_UNASSALPHA;
  if (channels == 4) done = done && tiff.set_tag(TIFFTAG_EXTRASAMPLES, 1, &straight_alpha);
  if (const ByteSpan profile = still.profile(); !profile.empty()) {
    done = done && tiff.set_tag(TIFFTAG_ICCPROFILE, static_cast<std::uint32_t>(profile.size()), profile.data());
  }
  // In a TIFF it is part of the layout, so it does not arrive with the other tags.
  if (const auto dots =
          still.origin.dots_per_metre ? still.origin.dots_per_metre : tagged_dots_per_metre(still.origin)) {
    // PNG counts whole dots a metre, which misses a whole number an inch by a little.
    const double per_inch = std::round(*dots * kMetresInAnInch * 20) / 20;
    done = done && tiff.set_tag(TIFFTAG_RESOLUTIONUNIT, RESUNIT_INCH) && tiff.set_tag(TIFFTAG_XRESOLUTION, per_inch) &&
           tiff.set_tag(TIFFTAG_YRESOLUTION, per_inch);
  }
  return done;
}

}  // namespace

ByteVector encode_tiff(const StillToEncode& still, Speed speed) {
  constexpr std::size_t kStripBytes = 1 << 18;
  const AVFrame& picture = *still.picture;
  const std::size_t row_bytes = static_cast<std::size_t>(picture.width) *
                                av_pix_fmt_desc_get(static_cast<AVPixelFormat>(picture.format))->comp[0].step;
  const int strip_rows = static_cast<int>(std::clamp<std::size_t>(kStripBytes / row_bytes, 1, picture.height));
  ByteVector file;
  {
    TiffFile tiff(file);
    bool done = tiff.get() != nullptr && describe(tiff, still, speed, strip_rows);
    ByteVector strip;  // The predictor works in place.
    for (int top = 0; done && top < picture.height; top += strip_rows) {
      strip.clear();
      for (int y = top; y < std::min(top + strip_rows, picture.height); ++y) {
        const std::uint8_t* row = picture.data[0] + std::ptrdiff_t{y} * picture.linesize[0];
        strip.insert(strip.end(), row, row + row_bytes);
      }
      done = libtiff().TIFFWriteEncodedStrip(tiff.get(), top / strip_rows, strip.data(), std::ssize(strip)) >= 0;
    }
    if (!done || libtiff().TIFFWriteDirectory(tiff.get()) == 0) {
      throw Error("cannot encode {}x{} as TIFF: {}", picture.width, picture.height, tiff.take_complaint());
    }
  }
  return file;
}

}  // namespace whet
