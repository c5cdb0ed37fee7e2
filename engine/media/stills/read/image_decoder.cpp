#include "media/stills/read/image_decoder.h"

#include <climits>

#include "core/limits.h"
#include "media/ffmpeg/handles.h"

namespace whet {

void check_stated_size(const ImageFile& file, std::uint32_t width, std::uint32_t height, bool still) {
  if (std::min(width, height) == 0 || std::max(width, height) > INT_MAX) {
    file.fail(fmt::format("its size is given as {}x{}", width, height));
  }
  check_picture_size(file.name(), static_cast<int>(width), static_cast<int>(height), still);
}

Rational pixel_shape(double width, double height) {
  constexpr double kMostStretch = 8;
  constexpr int kLargestTerm = 1000;
  const double shape = width / height;
  return shape >= 1 / kMostStretch && shape <= kMostStretch ? ff::from_av(av_d2q(shape, kLargestTerm)) : Rational();
}

}  // namespace whet
