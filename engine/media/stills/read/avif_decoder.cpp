#include <avif/avif.h>

#include <climits>
#include <cmath>

#include "core/error.h"
#include "core/parallel.h"
#include "core/shared_library.h"
#include "media/stills/heif_items.h"
#include "media/stills/owned.h"
#include "media/stills/read/image_decoder.h"
#include "media/stills/read/samples.h"

namespace whet {
namespace {

struct Libavif : SharedLibrary {
  Libavif() : SharedLibrary(WHET_AVIF_FILE, "read AVIF") {}

  WHET_LOADED(avifDecoderCreate);
  WHET_LOADED(avifDecoderDestroy);
  WHET_LOADED(avifDecoderNthImage);
  WHET_LOADED(avifDecoderNthImageTiming);
  WHET_LOADED(avifDecoderParse);
  WHET_LOADED(avifDecoderSetIOMemory);
  WHET_LOADED(avifImageYUVToRGB);
  WHET_LOADED(avifRGBImageSetDefaults);
  WHET_LOADED(avifResultToString);
};

const Libavif& libavif() {
  static const Libavif loaded;
  return loaded;
}

ByteVector copy_of(const avifRWData& block) { return {block.data, block.data + block.size}; }

// The picture is cropped, then turned anticlockwise, then mirrored. An orientation in its EXIF only repeats this.
int orientation_of(const avifImage& image) {
  constexpr std::array<std::array<int, 4>, 3> kByMirrorAndTurn{{{1, 8, 3, 6}, {4, 5, 2, 7}, {2, 7, 4, 5}}};
  const auto [left_for_right] = image.imir;  // Its name differs between releases.
  const int mirror = (image.transformFlags & AVIF_TRANSFORM_IMIR) != 0 ? 1 + left_for_right % 2 : 0;
  return kByMirrorAndTurn[mirror][(image.transformFlags & AVIF_TRANSFORM_IROT) != 0 ? image.irot.angle % 4 : 0];
}

// The clean aperture is a size and the offset of its centre, as fractions. One that does not fit is ignored.
Rect shown_part(const avifImage& image) {
  const Rect whole{.width = static_cast<int>(image.width), .height = static_cast<int>(image.height)};
  if ((image.transformFlags & AVIF_TRANSFORM_CLAP) == 0) return whole;
  const auto fraction = [](std::uint32_t top, std::uint32_t bottom) {
    return static_cast<std::int32_t>(top) / static_cast<double>(bottom);
  };
  const avifCleanApertureBox& box = image.clap;
  const double width = std::round(fraction(box.widthN, box.widthD));
  const double height = std::round(fraction(box.heightN, box.heightD));
  const double x = std::floor((whole.width - width) / 2 + fraction(box.horizOffN, box.horizOffD));
  const double y = std::floor((whole.height - height) / 2 + fraction(box.vertOffN, box.vertOffD));
  const bool fits =
      width >= 1 && height >= 1 && x >= 0 && y >= 0 && x + width <= whole.width && y + height <= whole.height;
  return fits ? Rect{static_cast<int>(x), static_cast<int>(y), static_cast<int>(width), static_cast<int>(height)}
              : whole;
}

// Whether the rest of the program takes the decoded planes as they are.
bool is_plain_yuv(const avifImage& image, const Rect& part) {
  constexpr auto kMatrices = std::to_array<int>({AVIF_MATRIX_COEFFICIENTS_BT709, AVIF_MATRIX_COEFFICIENTS_UNSPECIFIED,
                                                 AVIF_MATRIX_COEFFICIENTS_BT470BG, AVIF_MATRIX_COEFFICIENTS_BT601,
                                                 AVIF_MATRIX_COEFFICIENTS_BT2020_NCL});
  return image.alphaPlane == nullptr && part.x % 2 == 0 && part.y % 2 == 0 &&
         (image.yuvFormat == AVIF_PIXEL_FORMAT_YUV400 || std::ranges::count(kMatrices, image.matrixCoefficients) > 0);
}

Frame yuv_frame(const avifImage& image, const Rect& part) {
  constexpr int kLeft = 1;
  constexpr int kCentre = 2;
  constexpr int kTopLeft = 3;
  const bool grey = image.yuvFormat == AVIF_PIXEL_FORMAT_YUV400;
  Frame frame{.channels = grey ? Channels::kGrey : Channels::kYuv,
              .chroma_shift_x = int{!grey && image.yuvFormat != AVIF_PIXEL_FORMAT_YUV444},
              .chroma_shift_y = int{image.yuvFormat == AVIF_PIXEL_FORMAT_YUV420},
              .colour = {.range = image.yuvRange == AVIF_RANGE_FULL ? Range::kFull : Range::kLimited}};
  if (!grey) {
    // Whatever the size, AVIF's default matrix is BT.601's.
    const bool stated = image.matrixCoefficients != AVIF_MATRIX_COEFFICIENTS_UNSPECIFIED;
    frame.colour.matrix = stated ? int{image.matrixCoefficients} : int{AVIF_MATRIX_COEFFICIENTS_BT601};
    frame.colour.chroma_location = image.yuvChromaSamplePosition == AVIF_CHROMA_SAMPLE_POSITION_VERTICAL    ? kLeft
                                   : image.yuvChromaSamplePosition == AVIF_CHROMA_SAMPLE_POSITION_COLOCATED ? kTopLeft
                                                                                                            : kCentre;
  }
  const PlaneFormat whole{.width = part.width, .height = part.height, .depth = static_cast<int>(image.depth)};
  for (int i = 0; i < frame.plane_count(); ++i) {
    frame.planes[i] = Plane(frame.plane_format(i, whole));
    const SampleRows rows{.first = image.yuvPlanes[i], .stride = image.yuvRowBytes[i], .depth = whole.depth};
    copy_samples(
        i > 0 ? rows.from(part.x >> frame.chroma_shift_x, part.y >> frame.chroma_shift_y) : rows.from(part.x, part.y),
        frame.planes[i]);
  }
  return frame;
}

class AvifDecoder final : public ImageDecoder {
 public:
  explicit AvifDecoder(ImageFile file) : file_(std::move(file)), bytes_(file_.whole()) {
    decoder_->maxThreads = thread_count();
    // Earlier encoders broke the rules in ways that every viewer forgives.
    decoder_->strictFlags = AVIF_STRICT_DISABLED;
    // Its own limit on the area is the same as Whet's, and it applies that to each tile too.
    decoder_->imageDimensionLimit = 0;
    check(libavif().avifDecoderSetIOMemory(decoder_.get(), bytes_->data(), bytes_->size()));
    check(libavif().avifDecoderParse(decoder_.get()));
    check_size();
  }

  ImageTiming timing() const override {
    if (decoder_->imageCount <= 1 || decoder_->timescale == 0 || decoder_->timescale > INT_MAX) {
      return {.durations = std::vector<std::int64_t>(std::max(decoder_->imageCount, 1), 1)};
    }
    ImageTiming timing{.time_base = {.denominator = static_cast<int>(decoder_->timescale)}, .durations = {}};
    for (int i = 0; i < decoder_->imageCount; ++i) {
      avifImageTiming one{};
      check(libavif().avifDecoderNthImageTiming(decoder_.get(), i, &one));
      timing.durations.push_back(std::clamp<std::uint64_t>(one.durationInTimescales, 1, INT_MAX));
    }
    return timing;
  }

  DecodedImage decode(int index) override {
    check(libavif().avifDecoderNthImage(decoder_.get(), index));
    check_size();
    const avifImage& image = *decoder_->image;
    const Rect part = shown_part(image);
    Frame frame = is_plain_yuv(image, part) ? yuv_frame(image, part) : rgb_frame(image, part);
    frame.colour.primaries = image.colorPrimaries;
    frame.colour.transfer = image.transferCharacteristics;
    if ((image.transformFlags & AVIF_TRANSFORM_PASP) != 0) {
      frame.pixel_aspect = pixel_shape(image.pasp.hSpacing, image.pasp.vSpacing);
    }
    return {.frame = std::move(frame),
            .orientation = orientation_of(image),
            .profile = copy_of(image.icc),
            .origin = {.file = bytes_, .exif = copy_of(image.exif), .xmp = copy_of(image.xmp), .unread = unread_}};
  }

 private:
  void check(avifResult result) const {
    if (result == AVIF_RESULT_OK) return;
    if (result == AVIF_RESULT_OUT_OF_MEMORY) throw std::bad_alloc();
    const std::string_view detail = decoder_->diag.error;
    if (detail.find("too large") != std::string_view::npos) {
      throw Error("{}: it is past the limit of {} pixels a picture; scale it down first", file_.name(),
                  decoder_->imageSizeLimit);
    }
    file_.fail(detail.empty() ? libavif().avifResultToString(result) : detail);
  }

  void check_size() const {
    check_stated_size(file_, decoder_->image->width, decoder_->image->height, decoder_->imageCount <= 1);
  }

  // The library also undoes premultiplied alpha.
  Frame rgb_frame(const avifImage& image, const Rect& part) const {
    avifRGBImage rgb{};
    libavif().avifRGBImageSetDefaults(&rgb, &image);
    rgb.format = AVIF_RGB_FORMAT_RGBA;
    rgb.chromaUpsampling = AVIF_CHROMA_UPSAMPLING_BEST_QUALITY;
    rgb.rowBytes = image.width * (image.depth > 8 ? 8 : 4);
    ByteVector pixels(std::size_t{rgb.rowBytes} * image.height);
    rgb.pixels = pixels.data();
    check(libavif().avifImageYUVToRGB(&image, &rgb));
    const int depth = static_cast<int>(image.depth);
    Frame frame =
        new_image({.width = part.width, .height = part.height, .depth = depth}, false, image.alphaPlane != nullptr);
    copy_rgba(
        SampleRows{.first = pixels.data(), .stride = rgb.rowBytes, .depth = depth, .step = 4}.from(part.x, part.y),
        frame);
    return frame;
  }

  ImageFile file_;
  std::shared_ptr<const ByteVector> bytes_;
  std::vector<std::string> unread_ = HeifItems(*bytes_).unknown_names();
  Owned<avifDecoder> decoder_ = owned(libavif().avifDecoderCreate(), libavif().avifDecoderDestroy);
};

}  // namespace

std::unique_ptr<ImageDecoder> open_avif(ImageFile file, const SourceOptions& /*options*/) {
  return std::make_unique<AvifDecoder>(std::move(file));
}

}  // namespace whet
