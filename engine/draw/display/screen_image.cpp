#include "draw/display/screen_image.h"

#include "core/aligned.h"
#include "core/buffer_pool.h"

namespace whet {

// Rows are written many at a time, so an odd number of cache lines keeps them out of each other's way.
ScreenImage::ScreenImage(int width, int height)
    : width_(width),
      height_(height),
      stride_(static_cast<std::ptrdiff_t>(round_up(width * sizeof(std::uint32_t), kVectorBytes) | kVectorBytes)),
      data_(pooled_buffer(stride_ * height)) {}

}  // namespace whet
