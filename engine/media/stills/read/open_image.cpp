#include "media/stills/read/open_image.h"

#include "media/stills/read/image_source.h"

namespace whet {
namespace {

std::unique_ptr<ImageDecoder> open_decoder(ImageFile file, const SourceOptions& options) {
  switch (file.format()) {
    case ImageFormat::kHeif:
      return open_heif(std::move(file), options);
    case ImageFormat::kAvif:
      return open_avif(std::move(file), options);
    case ImageFormat::kTiff:
      return open_tiff(std::move(file), options);
    case ImageFormat::kAnimatedWebp:
      return open_animated_webp(std::move(file), options);
    case ImageFormat::kOther:
      break;
  }
  return nullptr;
}

}  // namespace

std::unique_ptr<Source> open_image_source(const Address& address, const SourceOptions& options) {
  std::unique_ptr<ImageDecoder> decoder = open_decoder(ImageFile(address, options.stop), options);
  return decoder ? make_image_source(address.name, std::move(decoder), options) : nullptr;
}

}  // namespace whet
