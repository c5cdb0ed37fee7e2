#include "filters/lanczos.h"

#include <zimg.h>

#include <array>
#include <cstdint>

#include "core/error.h"

namespace whet {
namespace {

void require(bool succeeded) {
  if (succeeded) return;
  std::array<char, 256> cause{};
  zimg_get_last_error(cause.data(), cause.size());
  throw Error("scale: the picture cannot be resampled: {}; try another size", cause.data());
}

// Every plane goes as grey, since zimg refuses subsampled pictures of odd size.
zimg_image_format describe(const PlaneFormat& plane) {
  zimg_image_format format;
  zimg_image_format_default(&format, ZIMG_API_VERSION);
  format.width = plane.width;
  format.height = plane.height;
  format.pixel_type = plane.depth > 8 ? ZIMG_PIXEL_WORD : ZIMG_PIXEL_BYTE;
  format.depth = plane.depth;
  return format;
}

zimg_filter_graph* build_graph(const PlaneFormat& in, const SourceArea& area, const PlaneFormat& out) {
  zimg_image_format from = describe(in);
  from.active_region = {.left = area.left, .top = area.top, .width = area.width, .height = area.height};
  const zimg_image_format to = describe(out);
  zimg_graph_builder_params parameters;
  zimg_graph_builder_params_default(&parameters, ZIMG_API_VERSION);
  parameters.resample_filter = ZIMG_RESIZE_LANCZOS;
  parameters.filter_param_a = 3;
#if defined(__aarch64__)
  // With zimg 3.0.4's NEON code, a flat picture does not stay flat at some sizes.
  parameters.cpu_type = ZIMG_CPU_NONE;
#else
  parameters.cpu_type = ZIMG_CPU_AUTO_64B;
#endif
  return zimg_filter_graph_build(&from, &to, &parameters);
}

bool is_aligned(const Plane& plane) {
  return reinterpret_cast<std::uintptr_t>(plane.row<std::byte>(0)) % kVectorBytes == 0 && plane.stride() > 0 &&
         plane.stride() % kVectorBytes == 0;
}

}  // namespace

LanczosResampler::LanczosResampler(const PlaneFormat& in, const SourceArea& area, const PlaneFormat& out)
    : graph_(build_graph(in, area, out), zimg_filter_graph_free) {
  std::size_t bytes = 0;
  require(graph_ && zimg_filter_graph_get_tmp_size(graph_.get(), &bytes) == ZIMG_ERROR_SUCCESS);
  scratch_.resize(bytes);
}

void LanczosResampler::run(const Plane& in, Plane& out) {
  const Plane source = is_aligned(in) ? in : in.clone();
  const zimg_image_buffer_const from{
      .version = ZIMG_API_VERSION,
      .plane = {{.data = source.row<std::byte>(0), .stride = source.stride(), .mask = ZIMG_BUFFER_MAX}}};
  const zimg_image_buffer to{
      .version = ZIMG_API_VERSION,
      .plane = {{.data = out.row<std::byte>(0), .stride = out.stride(), .mask = ZIMG_BUFFER_MAX}}};
  require(zimg_filter_graph_process(graph_.get(), &from, &to, scratch_.data(), nullptr, nullptr, nullptr, nullptr) ==
          ZIMG_ERROR_SUCCESS);
}

}  // namespace whet
