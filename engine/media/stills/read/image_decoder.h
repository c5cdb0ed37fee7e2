// Pictures whose count and times are known beforehand: a still, an animation, or numbered stills.
#pragma once

#include "core/frame.h"
#include "media/source_options.h"
#include "media/stills/read/image_file.h"
#include "media/stills/still_origin.h"

namespace whet {

struct DecodedImage {
  Frame frame;          // with straight alpha, and no time
  int orientation = 1;  // as in EXIF: the turn that is yet to be made
  ByteVector profile;
  StillOrigin origin;
};

struct ImageTiming {
  Rational time_base{.numerator = 1, .denominator = 25};
  std::vector<std::int64_t> durations{1};  // one for each picture, and all positive
  bool independent = false;                // a picture decodes even if the one before it does not
};

class ImageDecoder {
 public:
  ImageDecoder() = default;
  ImageDecoder(const ImageDecoder&) = delete;
  ImageDecoder& operator=(const ImageDecoder&) = delete;
  virtual ~ImageDecoder() = default;

  virtual ImageTiming timing() const { return {}; }
  // In any order, but quickest in rising order. Throws Error.
  virtual DecodedImage decode(int index) = 0;
};

// Each checks the limits before it spends memory on pixels, and throws an Error that names the file.
std::unique_ptr<ImageDecoder> open_avif(ImageFile file, const SourceOptions& options);
std::unique_ptr<ImageDecoder> open_heif(ImageFile file, const SourceOptions& options);
std::unique_ptr<ImageDecoder> open_animated_webp(ImageFile file, const SourceOptions& options);
// Null for a sensor's mosaic, which is left to FFmpeg.
std::unique_ptr<ImageDecoder> open_tiff(ImageFile file, const SourceOptions& options);

// For sides as files state them, which may not fit an int.
void check_stated_size(const ImageFile& file, std::uint32_t width, std::uint32_t height, bool still);
// Square if the stated shape is absurd.
Rational pixel_shape(double width, double height);

}  // namespace whet
